//! `oxowl serve`

use super::arguments::Serve;
use super::location::{self, Access};
use super::{Failure, Job, Summary};
use crate::server::Endpoint;
use crate::syntax::read_text;
use crate::{Mode, Reasoner, ReasoningStore};
use axum::serve::ListenerExt;
use oxigraph::store::Store;
use std::io;
use std::net::TcpListener;
use std::time::Duration;

/// How long the requests in progress may take once a signal has come.
const GRACE: Duration = Duration::from_secs(5);

pub(super) fn run(arguments: &Serve, job: &mut Job<'_>) -> Result<(), Failure> {
    let token = token(arguments)?;
    let cannot_listen = |error: io::Error| Failure::Usage(format!("cannot listen on {}: {error}", arguments.bind));
    // A port that is taken should show before the long work, and nobody should connect until that is done.
    drop(TcpListener::bind(&arguments.bind).map_err(cannot_listen)?);
    // The time limit is for each request.
    job.reasoner.timeout = None;
    job.budget = job.reasoner.start_budget();

    let stored = job.shared.location.as_deref().map(|path| match arguments.read_only {
        true => location::open_existing(path, Access::Read),
        false => location::exists(path).and_then(|_| location::open(path, Access::Write)),
    });
    let stored = stored.transpose()?;
    let target = stored.as_ref().filter(|_| !arguments.read_only);
    // A store that is used as it is does not know what could not be read.
    let mut unread = Vec::new();
    let store = if arguments.view.mode() == Mode::QueryTime {
        let store = stored.clone().map_or_else(Store::new, Ok)?;
        let (direct, input) = job.open_directly(store, stored.is_none() || target.is_some())?;
        job.console.warn(&input.warnings);
        unread = input.skipped;
        ReasoningStore::direct(&Reasoner { prefixes: input.dataset.prefixes, ..job.reasoner.clone() }, direct)
    } else {
        job.load(stored.as_ref(), target)?.with_mode(arguments.view.mode())
    };
    // The first write draws the consequences.
    store.write(|_| Ok(()))?;
    target.iter().for_each(|store| location::flush(store, job.console));
    let mut report = store.report()?;
    report.skipped.extend(unread);
    job.console.summarize(&report, Summary::Triples, false);

    let listener = TcpListener::bind(&arguments.bind).map_err(cannot_listen)?;
    let address = listener.local_addr().map_err(cannot_listen)?;
    let mut endpoint = configure(store.clone(), arguments, token)?;
    if !address.ip().is_loopback() {
        endpoint = endpoint.with_any_host();
    }
    if !job.shared.quiet {
        tracing_subscriber::fmt().with_writer(io::stderr).with_target(false).init();
    }
    let announce = || job.console.note(&format!("Listening on http://{address}"));
    serve(listener, endpoint, announce).map_err(cannot_listen)?;

    // A write that outlasted its request has been cancelled. This waits for it to let go.
    store.write(|_| Ok(()))?;
    (job.report, job.summary) = (Some(store.report()?), Summary::Silent);
    target.iter().for_each(|store| location::flush(store, job.console));
    Ok(())
}

fn token(arguments: &Serve) -> Result<Option<String>, Failure> {
    let (name, token) = match &arguments.token_file {
        Some(path) => (path.display().to_string(), read_text(path, &Default::default())?),
        None => match std::env::var_os("OXOWL_TOKEN") {
            Some(token) => ("OXOWL_TOKEN".to_owned(), token.to_string_lossy().into_owned()),
            None => return Ok(None),
        },
    };
    match token.trim() {
        "" => Err(Failure::input(name, "the token is empty")),
        token if !token.bytes().all(|byte| byte.is_ascii_graphic()) => {
            Err(Failure::input(name, "a token is one word of ASCII letters, digits and signs"))
        }
        token => Ok(Some(token.to_owned())),
    }
}

fn configure(store: ReasoningStore, arguments: &Serve, token: Option<String>) -> Result<Endpoint, Failure> {
    let mut endpoint = Endpoint::new(store);
    if arguments.read_only {
        endpoint = endpoint.read_only();
    }
    if arguments.cors {
        endpoint = endpoint.with_cors();
    }
    if arguments.view.union_default_graph {
        endpoint = endpoint.with_union_default_graph();
    }
    if let Some(megabytes) = arguments.max_request_mb {
        endpoint = endpoint.with_max_request_bytes(megabytes.saturating_mul(1 << 20));
    }
    if let Some(count) = arguments.max_requests {
        endpoint = endpoint.with_max_requests(count as usize);
    }
    if let Some(token) = token {
        endpoint = endpoint.with_token(token);
    }
    if let Some(timeout) = arguments.shared.timeout {
        endpoint = endpoint.with_timeout(timeout);
    }
    endpoint = arguments.allow_origin.iter().try_fold(endpoint, Endpoint::allow_origin)?;
    endpoint = arguments.reach.allow_host.iter().try_fold(endpoint, Endpoint::allow_host)?;
    Ok(arguments.reach.allow_dir.iter().fold(endpoint, Endpoint::allow_dir))
}

fn serve(listener: TcpListener, endpoint: Endpoint, announce: impl FnOnce()) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_multi_thread().enable_all().build()?.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?.tap_io(|stream| _ = stream.set_nodelay(true));
        let (signal, (stop, stopping)) = (stop_signal()?, tokio::sync::oneshot::channel());
        let server = axum::serve(listener, endpoint.into_router()).with_graceful_shutdown(async { _ = stopping.await });
        announce();
        let deadline = async {
            signal.await;
            tracing::info!("stopping");
            _ = stop.send(());
            tokio::time::sleep(GRACE).await;
        };
        tokio::select! {
            outcome = server => outcome,
            () = deadline => Ok(()),
        }
    })
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
