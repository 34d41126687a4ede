//! `oxowl completions` and `oxowl man`

use super::Failure;
use super::arguments::{Arguments, Manual};
use super::output::Output;
use clap::CommandFactory;

pub(super) fn run(request: &Manual) -> Result<(), Failure> {
    let (mut command, mut text) = (Arguments::command(), Vec::new());
    match request {
        Manual::Completions { shell } => clap_complete::generate(*shell, &mut command, "oxowl", &mut text),
        Manual::Man { output: Some(folder) } => {
            let written = std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
            return written.map_err(|error| Failure::Output(folder.display().to_string(), error));
        }
        Manual::Man { output: None } => {
            let page = clap_mangen::Man::new(command).render(&mut text);
            page.map_err(|error| Failure::Output("the page".to_owned(), error))?
        }
    }
    Output::standard().write_all(text)
}
