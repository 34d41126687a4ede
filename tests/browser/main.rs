//! The page at `/`, as a user meets it: `cargo test --test browser -- --ignored`.

mod webdriver;

use oxigraph::store::Store;
use oxowl::server::{Endpoint, axum};
use oxowl::{Mode, ReasoningStore};
use std::process::{Command, Stdio};
use webdriver::{Browser, CONTROL, ENTER, Process, TAB, announced};

const PIZZAS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/pizzas.ttl");
const PREFIXES: &str = "PREFIX : <http://example.org/> PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>";

/// Starts `oxowl serve`, and opens its page.
fn serve(arguments: &[&str], token: Option<&str>) -> (Process, Browser) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_oxowl"));
    command.args(["serve", "--bind", "127.0.0.1:0"]).args(arguments).stderr(Stdio::piped());
    command.env_remove("OXOWL_TOKEN").envs(token.map(|token| ("OXOWL_TOKEN", token)));
    let mut server = Process(command.spawn().unwrap());
    let page = Browser::open(&announced(server.0.stderr.take().unwrap(), "Listening on "));
    page.sees("#state", "triples");
    (server, page)
}

/// What is particular to our page.
impl Browser {
    fn query(&self, text: &str) -> &Self {
        self.click("nav a", "Query").click(".CodeMirror", "");
        self.run("document.querySelector('.CodeMirror').CodeMirror.setValue(arguments[0])", &[text]);
        self.press(&[CONTROL, ENTER])
    }

    fn find_resource(&self, text: &str) -> &Self {
        self.click("nav a", "Resource")
            .sees("#resource", "Find a resource")
            .type_into("#find", &format!("{text}{ENTER}"))
    }

    fn drop_file(&self, name: &str, turtle: &str) -> &Self {
        let script = "const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([arguments[1]], arguments[0]));
            document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }))";
        self.run(script, &[name, &format!("{PREFIXES} {turtle}")]);
        self
    }
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_query_leads_to_a_resource_and_an_inferred_triple_to_its_proof() {
    let (_server, page) = serve(&[PIZZAS], None);
    page.click("#run", "").sees("#results td", ":Topping");
    page.query("SELECT ?pizza { ?pizza a :VegetarianPizza }").sees("#results .summary", "1 row ");
    page.click("#results a", ":marinara").sees("h1", "marinara");
    page.sees(".asserted", "tomato").sees(".asserted", "hasTopping only Vegetable").lacks(".inferred", "tomato");

    page.click(".inferred button", "why?").sees(".proof > li > .step", "VegetarianPizza");
    page.sees(".proof .given", "marinara hasTopping tomato").sees(".proof .because", "Vegetable SubClassOf");
    page.press(&[ENTER]).lacks(".proof", "").press(&[ENTER]).sees(".proof", "");

    let fits = "return document.documentElement.scrollWidth <= innerWidth";
    assert_eq!(page.narrow_to(360).run(fits, &[]), true);
    page.click(".further", "minimal").sees(".justification", "tomato");
    page.logged_only(&[]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_why_box_says_what_fails() {
    let (_server, page) = serve(&[PIZZAS], None);
    page.click("nav a", "Why").type_into("#why-text", &format!("special Type VegetarianPizza{ENTER}"));
    page.sees(".verdict", "Does not follow").sees(".near-miss .fails", "hasTopping").lacks(".proof", "");
    page.type_into("#why-text", &format!(" and ({ENTER}")).sees("#answer [role=alert]", "");
    page.logged_only(&[400]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_editor_runs_every_form_in_every_mode_and_lets_the_focus_go() {
    let (_server, page) = serve(&[PIZZAS], None);
    page.query("CONSTRUCT { :a :p 'one\\n\"two\"'@en } {}").sees("#results td", "one\n\"two\" @en");
    page.query("SELECT nothing").sees("#results [role=alert]", "");
    page.query("INSERT DATA { :leek a :Vegetable }").sees("#results", "done");
    page.query("ASK { :leek a :Topping }").sees("#results h2", "Yes");
    page.press(&[TAB]).sees("#run:focus", "");
    page.type_into("#mode", "None").click("#run", "").sees("#results h2", "No");
    page.type_into("#mode", "Query").click("#run", "").sees("#results h2", "Yes");
    page.find_resource(":leek").sees(".inferred", "Topping").sees(".asserted", "Vegetable");
    page.logged_only(&[400]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn labels_and_iris_stay_text() {
    const LABEL: &str = "<script>window.ran = true</script><img src=x onerror='window.ran = true'>";
    let (_server, page) = serve(&[PIZZAS], None);
    let data = format!(":odd a :Vegetable ; rdfs:label \"{LABEL}\" ; rdfs:seeAlso <javascript:window.ran=true> .");
    page.drop_file("odd.ttl", &data).sees(".message", "Loaded odd.ttl");
    page.query("SELECT ?label { :odd rdfs:label ?label }").sees("#results td", LABEL);
    page.find_resource("\") } \\").sees("#resource", "No name or label contains");
    page.find_resource("<script> ").sees("#resource", "No triple");
    page.find_resource("onerror").click("#resource a", LABEL).sees("h1", LABEL);
    page.sees("a.outside[href='http://example.org/odd']", "");
    page.click(".inferred button", "why?").sees(".proof", "<script>");
    page.click(".asserted a", "javascript:").sees(".iri", "javascript:window.ran=true").lacks(".iri a", "");
    let is_inert = "return !window.ran && !document.querySelector('main :is(script, img), [href^=javascript]')";
    assert_eq!(page.run(is_inert, &[]), true);
    page.logged_only(&[]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_tree_has_direct_subclasses_and_the_report_what_was_skipped() {
    let (_server, page) = serve(&[], None);
    let ontology = ":Kitten rdfs:subClassOf :Cat . :Cat rdfs:subClassOf :Animal ; owl:equivalentClass :Feline .
        :Dog rdfs:subClassOf :Animal ; owl:disjointWith :Cat . :Chimera rdfs:subClassOf :Cat , :Dog .
        :Pet rdfs:subClassOf [ owl:unionOf ( :Cat :Dog ) ] . :kit a :Kitten , :Pet . :rex a :Dog .";
    page.drop_file("pets.ttl", ontology).sees(".message", "Loaded").click("nav a", "Classes");
    page.sees(".below .branch", "Cat ≡ Feline\n1 instance").sees(".branch", "Animal\n2 instances");
    page.lacks(".tree", "Kitten").click("[aria-label='Subclasses of Cat']", "").sees(".below .below", "Kitten");
    page.lacks(".tree", "Chimera").click("#unsatisfiable button", "why?").sees("#unsatisfiable .proof", "Dog");
    page.click("nav a", "Report").sees(".figures", "Complete\nNo").sees("#report-view li", "Pet");
    page.logged_only(&[]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn files_load_with_the_token_unless_they_clash() {
    let (_server, page) = serve(&[], Some("sesame"));
    page.sees("#load", "").choose_file("#files", PIZZAS).type_into("#token", &format!("barley{ENTER}"));
    page.sees("dialog", "refused").type_into("#token", &format!("sesame{ENTER}")).sees(".message", "Loaded pizzas.ttl");
    page.sees("#state", "3 inferred");
    page.drop_file("garden.trig", ":garden { :leek a :Vegetable }").sees("#state", "5 inferred");
    page.query(&format!("{PREFIXES} ASK {{ GRAPH :garden {{ :leek a :Vegetable }} }}")).sees("#results h2", "Yes");
    page.drop_file("clash.ttl", ":Vegetable owl:disjointWith :Topping .");
    page.sees(".message", "clash.ttl was not loaded").sees(".message [role=alert]", "inconsistent");
    page.logged_only(&[401, 409]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_nested_read_only_endpoint_serves_the_page_and_takes_no_file() {
    let store = ReasoningStore::new(Store::new().unwrap(), Mode::Materialized).unwrap();
    store.update(&format!("{PREFIXES} INSERT DATA {{ :Cat rdfs:subClassOf :Animal . :tom a :Cat }}")).unwrap();
    let application = axum::Router::new().nest("/teams/{team}/kg", Endpoint::new(store).read_only().into_router());
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
    let url = format!("http://{}/teams/ours/kg", listener.local_addr().unwrap());
    runtime.spawn(async { axum::serve(listener, application).await });

    let page = Browser::open(&url);
    page.sees("#state", "read-only").lacks("#load", "");
    page.click("#run", "").click("#results a", "tom").sees(".inferred", "Animal");
    page.drop_file("more.ttl", ":kit a :Cat .").sees(".message", "read-only");
    page.logged_only(&[]);
}
