//! `oxowl update`

use super::arguments::{Reach, Update};
use super::location::{self, Access};
use super::{Failure, Job};
use crate::server::Outside;
use crate::sparql::Text;
use std::sync::Arc;

pub(super) fn run(arguments: &Update, job: &mut Job<'_>) -> Result<(), Failure> {
    let (name, text) = super::read_request("the update", &arguments.update, &arguments.update_file, &job.budget)?;
    let mode = arguments.view.mode_for(&text)?;
    let Some(path) = &job.shared.location else {
        return Err(Failure::Usage("an update needs a store: give --location DIR".to_owned()));
    };
    let stored = location::open_existing(path, Access::Write)?;
    // The update is the first write, so it can repair a store that is inconsistent.
    let mut store = job.load(Some(&stored), Some(&stored))?.with_mode(mode);
    store.unions_all_graphs = arguments.view.union_default_graph;
    let Reach { allow_host: hosts, allow_dir: folders } = arguments.reach.clone();
    Arc::new(Outside { hosts, folders }).open_to(&mut store);
    let base = job.shared.read_options().base;
    store.run_update(Text { base: base.as_deref(), ..store.text(&name, &text) }.update()?)?;
    job.report = Some(store.report()?);
    location::flush(&stored, job.console);
    Ok(())
}
