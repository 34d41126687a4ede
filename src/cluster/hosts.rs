//! The file of hosts, and a socket to each. Timely would wait for a peer for ever, so we hand it the sockets.

use super::Stop;
use crate::budget::Budget;
use crate::error::{Error, InputError};
use crate::syntax::read_text;
use socket2::{SockRef, TcpKeepalive};
use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream, ToSocketAddrs};
use std::path::Path;
use std::time::{Duration, Instant};

const PAUSE: Duration = Duration::from_millis(10);
/// How long one try at a connection may hold up the others.
const ATTEMPT: Duration = Duration::from_secs(2);
const GREETING_BYTES: usize = 64;

pub(crate) struct Hosts {
    pub addresses: Vec<String>,
    pub process: usize,
    /// How long a peer may take to arrive, and its machine to answer.
    pub patience: Duration,
}

impl Hosts {
    pub fn read(path: &Path, process: usize, patience: Duration, budget: &Budget) -> Result<Self, Error> {
        let fault = |place, cause: String| Err(InputError::new(path.display(), place, cause).into());
        let mut addresses = Vec::new();
        for (number, line) in (1..).zip(read_text(path, budget)?.replace("\r\n", "\n").split(['\n', '\r'])) {
            let address = line.split('#').next().unwrap_or_default().trim().to_owned();
            match address.rsplit_once(':').map(|(_, port)| port.parse::<u16>()) {
                _ if address.is_empty() => {}
                _ if addresses.contains(&address) => {
                    return fault(Some((number, 1)), format!("{address} is here twice"));
                }
                Some(Ok(1..)) => addresses.push(address),
                _ => return fault(Some((number, 1)), format!("\"{address}\" is no HOST:PORT")),
            }
        }
        if addresses.is_empty() {
            return fault(None, "it lists no hosts".to_owned());
        } else if process >= addresses.len() {
            let count = addresses.len();
            return fault(None, format!("there is no process {process} among its {count}, which are counted from 0"));
        }
        Ok(Self { addresses, process, patience })
    }

    /// Each process calls those before it.
    pub(super) fn connect(&self, budget: &Budget) -> Result<Vec<Option<TcpStream>>, Stop> {
        let (deadline, own) =
            (Instant::now() + self.patience.min(Duration::from_secs(1 << 30)), &self.addresses[self.process]);
        let listener = TcpListener::bind(own).and_then(|listener| listener.set_nonblocking(true).map(|()| listener));
        let listener = listener.map_err(|error| Stop::Refused(format!("cannot listen on {own}: {error}")))?;
        let mut sockets = Vec::from_iter(self.addresses.iter().map(|_| None));
        loop {
            let missing = Vec::from_iter((0..sockets.len()).filter(|&it| it != self.process && sockets[it].is_none()));
            let Some(&first) = missing.first() else { return Ok(sockets) };
            budget.check()?;
            if Instant::now() > deadline {
                let names = Vec::from_iter(missing.iter().map(|&it| format!("process {it} at {}", self.addresses[it])));
                return Err(Stop::Refused(format!(
                    "no answer within {} s from {}. Each needs the same hosts and version of oxowl, and --peer-timeout-s allows more time",
                    self.patience.as_secs_f64(),
                    names.join(" or ")
                )));
            }
            let attempt =
                if first < self.process { self.call(first, deadline) } else { self.accept(&listener, &missing) };
            match attempt.and_then(|(peer, socket)| self.tune(&socket).map(|()| (peer, socket))) {
                Ok((peer, socket)) => sockets[peer] = Some(socket),
                Err(_) => std::thread::sleep(PAUSE),
            }
        }
    }

    fn greeting(&self, from: usize, to: usize) -> Vec<u8> {
        let text = format!("oxowl {}: {from} to {to} of {}", env!("CARGO_PKG_VERSION"), self.addresses.len());
        format!("{text:GREETING_BYTES$}").into_bytes()
    }

    fn call(&self, peer: usize, deadline: Instant) -> io::Result<(usize, TcpStream)> {
        let mut addresses = self.addresses[peer].to_socket_addrs()?;
        let socket = addresses.find_map(|address| TcpStream::connect_timeout(&address, ATTEMPT).ok());
        let mut socket = socket.ok_or(io::ErrorKind::NotConnected)?;
        socket.write_all(&self.greeting(self.process, peer))?;
        // It answers once it has reached those before it.
        let greeting = read_greeting(&mut socket, deadline.saturating_duration_since(Instant::now()))?;
        if greeting[..] == self.greeting(peer, self.process) {
            Ok((peer, socket))
        } else {
            Err(io::ErrorKind::InvalidData.into())
        }
    }

    fn accept(&self, listener: &TcpListener, missing: &[usize]) -> io::Result<(usize, TcpStream)> {
        let mut socket = listener.accept()?.0;
        socket.set_nonblocking(false)?;
        let greeting = read_greeting(&mut socket, ATTEMPT)?;
        let peer = missing.iter().find(|&&peer| greeting[..] == self.greeting(peer, self.process));
        let peer = *peer.ok_or(io::ErrorKind::InvalidData)?;
        socket.write_all(&self.greeting(self.process, peer)).map(|()| (peer, socket))
    }

    /// A machine that goes away closes no socket, so the system has to keep asking.
    fn tune(&self, socket: &TcpStream) -> io::Result<()> {
        // Linux refuses anything above these two bounds.
        let interval = (self.patience / 10).clamp(Duration::from_secs(1), Duration::from_secs(i16::MAX as u64));
        SockRef::from(socket).set_tcp_keepalive(&TcpKeepalive::new().with_time(interval).with_interval(interval))?;
        #[cfg(target_os = "linux")]
        SockRef::from(socket).set_tcp_user_timeout(Some(self.patience.min(Duration::from_millis(i32::MAX as u64))))?;
        socket.set_read_timeout(None).and(socket.set_nodelay(true))
    }
}

fn read_greeting(socket: &mut TcpStream, limit: Duration) -> io::Result<[u8; GREETING_BYTES]> {
    let mut greeting = [0; GREETING_BYTES];
    socket.set_read_timeout(Some(limit))?;
    socket.read_exact(&mut greeting).map(|()| greeting)
}
