//! The origins and hosts that can be allowed, spelt as they will be compared.

use url::{Origin, Url};

/// The URL parser takes `*` in a host, but here it would match nothing.
pub(crate) fn origin(text: &str) -> Result<String, &'static str> {
    let origin = Url::parse(text).ok().map(|url| url.origin()).filter(Origin::is_tuple);
    let origin = origin.map(|origin| origin.ascii_serialization()).filter(|origin| !origin.contains('*'));
    origin.ok_or("give a scheme and a host, as in https://example.org")
}

pub(crate) fn host(text: &str) -> Result<String, &'static str> {
    let is_bare = !text.contains(['/', '\\', '@', '?', '#', '*']) && !text.ends_with(':');
    let url = Url::parse(&format!("http://{text}")).ok().filter(|_| is_bare);
    let has_port = text.contains(':') && !text.ends_with(']');
    let host = url.and_then(|url| match has_port {
        true => Some(format!("{}:{}", url.host_str()?, url.port_or_known_default()?)),
        false => url.host_str().map(str::to_owned),
    });
    host.ok_or("give a host alone, as in example.org or example.org:8080")
}
