//! Runs a request's work on a thread of its own, and stops it when nobody waits for it any more.

use super::Service;
use super::refusal::Refusal;
use crate::ReasoningStore;
use crate::sparql::STACK_BYTES;
use axum::body::{Body, Bytes};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use spareval::CancellationToken;
use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;
use tokio::runtime::Handle;
use tokio::sync::{Semaphore, mpsc, oneshot};

pub(super) const MAX_READERS: usize = 128;
/// A result that fits in one chunk is sent whole, so that a failure still gets its status.
const CHUNK_BYTES: usize = 1 << 16;
/// A client that takes no chunk for this long has hung up.
const STALL: Duration = Duration::from_secs(300);

struct CancelOnDrop(CancellationToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

fn crashed() -> Refusal {
    Refusal::internal("the work ended unexpectedly; the store is as it was")
}

async fn spawn(
    service: &Service,
    turns: &Arc<Semaphore>,
    work: impl FnOnce(ReasoningStore) + Send + 'static,
) -> Result<CancelOnDrop, Refusal> {
    let turn = turns.clone().acquire_owned().await.map_err(Refusal::internal)?;
    let token = CancellationToken::new();
    let mut store = service.store.with_cancellation_token(token.clone());
    service.outside.open_to(&mut store);
    let thread = std::thread::Builder::new().name("request".to_owned()).stack_size(STACK_BYTES).spawn(move || {
        work(store);
        drop(turn);
    });
    thread.map(|_| CancelOnDrop(token)).map_err(|error| Refusal::internal(format!("cannot start a thread: {error}")))
}

async fn run<T: Send + 'static>(
    service: &Service,
    turns: &Arc<Semaphore>,
    work: impl FnOnce(ReasoningStore) -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    let (sender, receiver) = oneshot::channel();
    let _running = spawn(service, turns, |store| _ = sender.send(work(store))).await?;
    receiver.await.map_err(|_| crashed())?
}

pub(super) async fn read<T: Send + 'static>(
    service: &Service,
    work: impl FnOnce(ReasoningStore) -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    run(service, &service.readers, work).await
}

pub(super) async fn write<T: Send + 'static>(
    service: &Service,
    work: impl FnOnce(ReasoningStore) -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    run(service, &service.writer, work).await
}

struct Chunk {
    media_type: &'static str,
    bytes: Bytes,
    is_last: bool,
}

/// A response body, written from the working thread.
pub(super) struct Outlet {
    pub media_type: &'static str,
    buffer: Vec<u8>,
    sender: mpsc::Sender<Result<Chunk, Refusal>>,
    runtime: Handle,
    patience: Duration,
}

impl Outlet {
    fn send(&mut self, outcome: Result<bool, Refusal>) -> io::Result<()> {
        let bytes = std::mem::take(&mut self.buffer).into();
        let chunk = outcome.map(|is_last| Chunk { media_type: self.media_type, bytes, is_last });
        let sent = self.runtime.block_on(self.sender.send_timeout(chunk, self.patience));
        sent.map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

impl Write for Outlet {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= CHUNK_BYTES {
            self.send(Ok(false))?;
            self.buffer.reserve(2 * CHUNK_BYTES);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Sends what `work` writes as it comes. A failure after the first chunk breaks the connection off, so that no
/// client takes a part for the whole.
pub(super) async fn stream(
    service: &Service,
    work: impl FnOnce(ReasoningStore, &mut Outlet) -> Result<(), Refusal> + Send + 'static,
) -> Result<Response, Refusal> {
    let (sender, mut receiver) = mpsc::channel(4);
    let patience = service.store.settings.timeout.unwrap_or(STALL).min(STALL);
    let mut outlet = Outlet { media_type: "", buffer: Vec::new(), sender, runtime: Handle::current(), patience };
    let running = spawn(service, &service.readers, move |store| {
        let outcome = work(store, &mut outlet);
        _ = outlet.send(outcome.map(|()| true));
    })
    .await?;
    let first = receiver.recv().await.ok_or_else(crashed)??;
    let media_type = if first.media_type == "text/turtle" { "text/turtle; charset=utf-8" } else { first.media_type };
    let headers = [(header::CONTENT_TYPE, media_type), (header::VARY, "accept")];
    if first.is_last {
        return Ok((headers, first.bytes).into_response());
    }
    let rest = stream::unfold(Some((receiver, running)), async |state| {
        let (mut receiver, running) = state?;
        Some(match receiver.recv().await.unwrap_or_else(|| Err(crashed())) {
            Ok(chunk) => (Ok(chunk.bytes), (!chunk.is_last).then_some((receiver, running))),
            Err(refusal) => {
                tracing::warn!(cause = ?refusal.to_string(), "a response was broken off");
                (Err(refusal), None)
            }
        })
    });
    Ok((headers, Body::from_stream(stream::iter([Ok(first.bytes)]).chain(rest))).into_response())
}
