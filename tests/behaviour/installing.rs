//! What comes with the binary, and the stores of earlier versions.

#![cfg(unix)]

use crate::support::Folder;

#[test]
fn completions_know_commands_and_flags() {
    let script = "source <(oxowl completions bash); COMP_WORDS=(oxowl materialize --with-); COMP_CWORD=2
                  _oxowl oxowl --with- materialize; echo ${COMPREPLY[@]}";
    assert_eq!(Folder::new().shell(script).exits(0).stdout, "--with-input\n");
    for shell in ["zsh", "fish", "powershell"] {
        assert!(Folder::new().shell(&format!("oxowl completions {shell}")).exits(0).stdout.contains("with-input"));
    }
}

#[test]
fn every_command_has_a_man_page() {
    let folder = Folder::new();
    assert!(folder.shell("oxowl man").exits(0).stdout.contains(".TH oxowl 1"));
    folder.shell("oxowl man -o man").exits(0);
    assert!(String::from_utf8(folder.read("man/oxowl-serve.1")).unwrap().contains("\\-\\-bind"));
}

/// Each archive in `tests/stores` was written from `input.trig` by the first release with its format.
#[cfg(feature = "rocksdb")]
#[test]
fn stores_of_every_format_open_whole() {
    use crate::support::parse;
    use oxigraph::{io::RdfFormat, store::Store};
    use std::collections::HashSet;

    let stores = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stores");
    let folder = Folder::new();
    folder.shell(&format!("tar xzf '{stores}/format-1.tar.gz'")).exits(0);
    let contents =
        || HashSet::<_>::from_iter(Store::open_read_only(folder.path("db")).unwrap().iter().map(Result::unwrap));
    let expected =
        HashSet::from_iter(parse(RdfFormat::NQuads, &std::fs::read(format!("{stores}/format-1.nq")).unwrap()));
    assert_eq!(contents(), expected);
    assert!(oxowl::Reasoner::new().is_current(&Store::open_read_only(folder.path("db")).unwrap()).unwrap());
    // Its blank nodes keep their labels, so the same file adds nothing.
    folder.with("materialize --location db", &[&format!("{stores}/input.trig")]).exits(0);
    assert_eq!(contents(), expected);
    folder.ask("update --location db --update", "PREFIX : <http://example.org/> DELETE DATA { :tom a :Cat }").exits(0);
    assert_eq!(
        folder.select("--location db", "SELECT ?x { ?x a <http://example.org/Animal> FILTER isIRI(?x) }"),
        [":kit"]
    );
}
