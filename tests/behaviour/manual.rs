//! The commands in the README and in `docs`.

#![cfg(unix)]

use crate::endpoint::Server;
use crate::support::Folder;
use std::fs;
use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The language and the text of each fenced block, by page.
fn pages() -> Vec<Vec<(String, String)>> {
    let docs = Path::new(ROOT).join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages =
        docs.filter(|path| path.extension().is_some_and(|it| it == "md")).chain([Path::new(ROOT).join("README.md")]);
    let block = |text: &str| text.split_once('\n').map(|(language, text)| (language.to_owned(), text.to_owned()));
    pages
        .map(|path| fs::read_to_string(path).unwrap().split("```").skip(1).step_by(2).filter_map(block).collect())
        .collect()
}

fn commands(block: &str) -> impl Iterator<Item = &str> {
    block.lines().filter(|line| !line.is_empty())
}

/// A page's commands run in order, in a folder with the examples. An `output` block after them is the last one's output,
/// and a comment may give an exit code.
#[test]
fn commands_do_what_the_manual_says() {
    let mut count = 0;
    for page in pages() {
        let (folder, mut server, mut output) = (Folder::new(), None::<Server>, None::<String>);
        folder.shell(&format!("cp -r '{ROOT}/examples' .")).exits(0);
        for (language, block) in page {
            if let Some(output) = output.take().filter(|_| language == "output") {
                assert_eq!(output.replace("\r\n", "\n").trim_end(), block.trim_end());
            }
            let is_ours = |line: &&str| line.starts_with("oxowl ") || line.starts_with("curl ");
            let can_run = |line: &&str| cfg!(feature = "rocksdb") || !line.contains("--location");
            for line in commands(&block).filter(|_| language == "sh").filter(is_ours).filter(can_run) {
                count += 1;
                if let Some(arguments) = line.strip_prefix("oxowl serve ") {
                    let arguments = arguments.split('#').next().unwrap();
                    let arguments = arguments.replace("examples/", &format!("{}/", folder.path("examples").display()));
                    server = Some(Server::start(Folder::new(), &arguments));
                    continue;
                }
                if line.contains("--cluster") && !cfg!(feature = "cluster") {
                    continue;
                }
                let url = server.as_ref().map_or("", |server| &server.url);
                let script = line.replace("curl localhost:7878", &format!("curl -sS --fail --noproxy '*' {url}"));
                let code = line.split_once("# exits with ").map_or(0, |(_, rest)| rest[..1].parse().unwrap());
                println!("{script}");
                output = Some(folder.shell(&script).exits(code).stdout.clone());
            }
        }
    }
    assert!(count > 20);
}

/// Building, testing and measuring cannot run inside a test. CI runs them, some at a smaller size.
#[test]
fn other_commands_are_in_ci() {
    let script = fs::read_to_string(format!("{ROOT}/.ci/run")).unwrap();
    for (_, block) in pages().into_iter().flatten().filter(|(language, _)| language == "sh") {
        for line in commands(&block).filter(|line| !line.starts_with("oxowl ") && !line.starts_with("curl ")) {
            let words = Vec::from_iter(line.split(' ').skip_while(|word| word.contains('=')));
            let target = words.iter().position(|word| ["--test", "--bench"].contains(word)).map(|at| words[at + 1]);
            let is_run = |run: &str| words.iter().take(2).chain(&target).all(|word| run.contains(word));
            // CI has no Docker engine, which the page says.
            assert!(words[0] == "docker" || script.lines().any(is_run), "{line}");
        }
    }
}
