//! Who may write.

use super::refusal::Refusal;
use super::request::Head;
use axum::http::{StatusCode, header};
use std::fmt;
use subtle::ConstantTimeEq;
use url::{Host, Url};

#[derive(Default)]
pub(super) struct Guard {
    pub is_read_only: bool,
    pub token: Option<String>,
    pub takes_any_host: bool,
    pub origins: Vec<String>,
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

impl Guard {
    pub fn admit_write(&self, head: &Head) -> Result<(), Refusal> {
        let forbid = |reason: String| Err(Refusal::new(StatusCode::FORBIDDEN, reason));
        if self.is_read_only {
            return forbid("this endpoint is read-only".to_owned());
        }
        let allowed = || self.origins.iter().filter_map(|origin| Url::parse(origin).ok());
        let host = head.header(header::HOST).unwrap_or("localhost");
        // DNS rebinding: another site's page passes for our own if its name is made to resolve to this machine.
        let is_ours = |url: Url| is_loopback(&url) || allowed().any(|other| other.host() == url.host());
        if !self.takes_any_host && !Url::parse(head.url.as_str()).is_ok_and(is_ours) {
            return forbid(format!("this endpoint takes writes for localhost, not for {host}: see --allow-origin"));
        }
        if let Some(origin) = head.header(header::ORIGIN) {
            let is_welcome = |page: Url| {
                let own = Url::parse(&format!("{}://{host}", page.scheme()));
                allowed().chain(own).any(|other| other.origin() == page.origin())
            };
            if !Url::parse(origin).is_ok_and(is_welcome) {
                return forbid(format!("a page of {origin} may not write here: see --allow-origin"));
            }
        }
        let credentials = head.header(header::AUTHORIZATION).and_then(|value| value.split_once(' '));
        let offered =
            credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")).map(|(_, token)| token.trim());
        match &self.token {
            Some(token) if !offered.is_some_and(|offered| offered.as_bytes().ct_eq(token.as_bytes()).into()) => {
                Err(Refusal::new(StatusCode::UNAUTHORIZED, "a write needs the header `Authorization: Bearer TOKEN`"))
            }
            _ => Ok(()),
        }
    }
}

/// Leaves the token out.
impl fmt::Debug for Guard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Guard").field("is_read_only", &self.is_read_only).finish_non_exhaustive()
    }
}
