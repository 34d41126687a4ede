//! Headless Chromium, driven by [WebDriver](https://www.w3.org/TR/webdriver2/).

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use tempfile::TempDir;

pub const ENTER: &str = "\u{e007}";
pub const TAB: &str = "\u{e004}";
pub const CONTROL: &str = "\u{e009}";

/// Turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(60);
const POLLING_INTERVAL: Duration = Duration::from_millis(25);
const ELEMENT_KEY: &str = "element-6066-11e4-a52e-4f735466cecf";

/// A child that ends with the test, even one that fails.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// What follows `marker` in a process's output. The rest is read and dropped, so that the pipe never fills.
pub fn announced(output: impl Read + Send + 'static, marker: &str) -> String {
    let (mut lines, mut log) = (BufReader::new(output).lines().map_while(Result::ok), String::new());
    let found = lines.find_map(|line| {
        log += &line;
        Some(line.split_once(marker)?.1.to_owned())
    });
    std::thread::spawn(move || lines.count());
    found.unwrap_or_else(|| panic!("the process never said `{marker}`: {log}"))
}

pub struct Browser {
    agent: ureq::Agent,
    url: String,
    _driver: Process,
    _profile: TempDir,
}

impl Browser {
    pub fn open(page: &str) -> Self {
        let driver = Command::new("chromedriver").arg("--port=0").stdout(Stdio::piped()).spawn();
        let mut driver = Process(driver.expect("chromedriver must be on the PATH"));
        let port = announced(driver.0.stdout.take().unwrap(), "started successfully on port ");
        let profile = TempDir::new().unwrap();
        let mut flags = format!(
            "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
            --disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1100,800{}",
            // Chromium does not start as root with its sandbox.
            if is_root() { " --no-sandbox" } else { "" }
        )
        .split(' ')
        .map(str::to_owned)
        .collect::<Vec<_>>();
        flags.push(format!("--user-data-dir={}", profile.path().display()));
        let capabilities =
            json!({ "goog:chromeOptions": { "args": flags }, "goog:loggingPrefs": { "browser": "ALL" } });
        let config = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
        let mut browser = Self {
            agent: config.timeout_global(Some(2 * PATIENCE)).build().into(),
            url: format!("http://127.0.0.1:{}/session", port.trim_end_matches('.')),
            _driver: driver,
            _profile: profile,
        };
        let session = browser.post("", json!({ "capabilities": { "alwaysMatch": capabilities } })).unwrap();
        browser.url += &format!("/{}", session["sessionId"].as_str().unwrap());
        browser.visit(page);
        browser
    }

    fn post(&self, command: &str, body: Value) -> Result<Value, String> {
        let request = self.agent.post(format!("{}{command}", self.url)).content_type("application/json");
        let mut response = request.send(body.to_string()).unwrap();
        let mut reply: Value = serde_json::from_str(&response.body_mut().read_to_string().unwrap()).unwrap();
        if response.status().is_success() {
            Ok(reply["value"].take())
        } else {
            Err(reply["value"]["message"].to_string())
        }
    }

    pub fn visit(&self, page: &str) {
        self.post("/url", json!({ "url": page })).unwrap();
    }

    /// Runs the body of a function, whose `arguments` are these.
    #[track_caller]
    pub fn run(&self, script: &str, arguments: &[&str]) -> Value {
        self.post("/execute/sync", json!({ "script": script, "args": arguments })).unwrap()
    }

    #[track_caller]
    fn wait<T>(&self, goal: &str, attempt: impl Fn() -> Result<T, String>) -> T {
        let started = Instant::now();
        loop {
            match attempt() {
                Ok(value) => return value,
                Err(cause) if started.elapsed() > PATIENCE => {
                    let page = self.run("return document.body.innerText", &[]);
                    panic!("{goal}: {cause}\nThe page: {page}\nThe console: {:?}", self.errors())
                }
                Err(_) => std::thread::sleep(POLLING_INTERVAL),
            }
        }
    }

    /// The first visible match that has this text, in a part of the page that is not being filled.
    fn find(&self, selector: &str, text: &str) -> Result<String, String> {
        let script = "return [...document.querySelectorAll(arguments[0])].find((element) =>
            element.checkVisibility() && !element.closest('[aria-busy]') && element.innerText.includes(arguments[1]))";
        Ok(self.run(script, &[selector, text])[ELEMENT_KEY].as_str().ok_or("there is none")?.to_owned())
    }

    #[track_caller]
    pub fn sees(&self, selector: &str, text: &str) -> &Self {
        self.wait(&format!("`{selector}` with `{text}`"), || self.find(selector, text));
        self
    }

    /// Does not wait, so it belongs after a step that does.
    #[track_caller]
    pub fn lacks(&self, selector: &str, text: &str) -> &Self {
        assert!(self.find(selector, text).is_err(), "there is a `{selector}` with `{text}`");
        self
    }

    #[track_caller]
    fn act(&self, selector: &str, text: &str, action: &str, body: Value) -> &Self {
        self.wait(&format!("`{selector}` with `{text}`"), || {
            self.post(&format!("/element/{}/{action}", self.find(selector, text)?), body.clone())
        });
        self
    }

    #[track_caller]
    pub fn click(&self, selector: &str, text: &str) -> &Self {
        self.act(selector, text, "click", json!({}))
    }

    #[track_caller]
    pub fn type_into(&self, selector: &str, keys: &str) -> &Self {
        self.act(selector, "", "value", json!({ "text": keys }))
    }

    /// Presses the keys together, wherever the focus is.
    pub fn press(&self, keys: &[&str]) -> &Self {
        let strokes = |kind| keys.iter().map(move |key| json!({ "type": kind, "value": key }));
        let actions: Vec<Value> = strokes("keyDown").chain(strokes("keyUp").rev()).collect();
        self.post("/actions", json!({ "actions": [{ "type": "key", "id": "keyboard", "actions": actions }] })).unwrap();
        self
    }

    /// Picks a file in an `<input type=file>`, which may be hidden.
    pub fn choose_file(&self, selector: &str, path: &str) -> &Self {
        let input = self.run("return document.querySelector(arguments[0])", &[selector]);
        self.post(&format!("/element/{}/value", input[ELEMENT_KEY].as_str().unwrap()), json!({ "text": path }))
            .unwrap();
        self
    }

    pub fn narrow_to(&self, width: u32) -> &Self {
        let metrics = json!({ "width": width, "height": 700, "deviceScaleFactor": 1, "mobile": false });
        self.post("/goog/cdp/execute", json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": metrics }))
            .unwrap();
        self
    }

    /// The console's errors since the last call: exceptions, failed requests and breaches of the security policy.
    pub fn errors(&self) -> Vec<String> {
        let log = self.post("/se/log", json!({ "type": "browser" })).unwrap();
        let errors = log.as_array().unwrap().iter().filter(|entry| entry["level"] == "SEVERE");
        errors.map(|entry| entry["message"].as_str().unwrap().to_owned()).collect()
    }

    /// Asserts that the console's only errors are responses with these statuses.
    #[track_caller]
    pub fn logged_only(&self, statuses: &[u16]) {
        let mut errors = self.errors();
        errors.retain(|error| !statuses.iter().any(|status| error.contains(&format!("a status of {status}"))));
        assert!(errors.is_empty(), "{errors:#?}");
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = self.agent.delete(&self.url).call();
    }
}

fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n")
}
