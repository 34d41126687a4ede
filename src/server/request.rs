//! The parts of a request that the protocols look at.

use super::refusal::Refusal;
use axum::extract::{FromRequestParts, OriginalUri};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderName, Method, StatusCode, header};
use oxigraph::model::NamedNode;

pub(super) struct Head {
    pub method: Method,
    pub headers: HeaderMap,
    /// The URL that was asked for, without its parameters.
    pub url: NamedNode,
    parameters: Vec<(String, String)>,
}

impl<S: Sync> FromRequestParts<S> for Head {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Refusal> {
        let uri = parts.extensions.get::<OriginalUri>().map_or(&parts.uri, |original| &original.0);
        let mut headers = parts.headers.clone();
        // HTTP/2 has the host in the URL alone.
        if let Some(host) = uri.authority().and_then(|host| host.as_str().parse().ok()) {
            headers.insert(header::HOST, host);
        }
        let host = headers.get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or("localhost");
        let url = NamedNode::new(format!("http://{host}{}", uri.path()))
            .map_err(|error| Refusal::bad(format!("the request's URL is no IRI: {error}")))?;
        let mut head = Self { method: parts.method.clone(), headers, url, parameters: Vec::new() };
        head.add_parameters(uri.query().unwrap_or_default().as_bytes())?;
        Ok(head)
    }
}

impl Head {
    pub fn add_parameters(&mut self, form: &[u8]) -> Result<(), Refusal> {
        let decode = |text: &[u8]| {
            let spaced: Vec<u8> = text.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
            let decoded = percent_encoding::percent_decode(&spaced).collect();
            String::from_utf8(decoded).map_err(|_| Refusal::bad("a parameter is not UTF-8"))
        };
        for pair in form.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()) {
            let mut halves = pair.splitn(2, |&byte| byte == b'=');
            self.parameters
                .push((decode(halves.next().unwrap_or_default())?, decode(halves.next().unwrap_or_default())?));
        }
        Ok(())
    }

    pub fn add_parameter(&mut self, name: &str, value: String) {
        self.parameters.push((name.to_owned(), value));
    }

    fn values<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.parameters.iter().filter(move |(other, _)| other == name).map(|(_, value)| value.as_str())
    }

    pub fn has(&self, name: &str) -> bool {
        self.values(name).next().is_some()
    }

    /// A parameter that may be given once at most.
    pub fn only(&self, name: &str) -> Result<Option<&str>, Refusal> {
        match self.values(name).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [value] => Ok(Some(value)),
            _ => Err(Refusal::bad(format!("the request has more than one {name}"))),
        }
    }

    /// Leaves out empty values, which a form sends for a field that was not filled in.
    pub fn iris(&self, name: &str) -> Result<Vec<NamedNode>, Refusal> {
        self.values(name).filter(|value| !value.is_empty()).map(|value| self.resolve(name, value)).collect()
    }

    pub fn resolve(&self, name: &str, reference: &str) -> Result<NamedNode, Refusal> {
        let iri = oxiri::Iri::parse_unchecked(self.url.as_str()).resolve(reference);
        iri.map(NamedNode::from).map_err(|error| Refusal::bad(format!("the {name} {reference:?} is no IRI: {error}")))
    }

    pub fn header(&self, name: HeaderName) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap_or("?"))
    }

    /// The body's type in lower case, without parameters.
    pub fn media_type(&self) -> String {
        self.header(header::CONTENT_TYPE)
            .and_then(|value| value.split(';').next())
            .unwrap_or("")
            .trim()
            .to_ascii_lowercase()
    }

    pub fn require_utf8(&self) -> Result<(), Refusal> {
        let parameters = self.header(header::CONTENT_TYPE).unwrap_or("").split(';').filter_map(|it| it.split_once('='));
        let mut charsets = parameters.filter(|(name, _)| name.trim().eq_ignore_ascii_case("charset"));
        match charsets.next().map(|(_, charset)| charset.trim().trim_matches('"').to_ascii_lowercase()) {
            Some(charset) if !["utf-8", "utf8", "us-ascii"].contains(&charset.as_str()) => {
                Err(Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, format!("the body must be UTF-8, not {charset}")))
            }
            _ => Ok(()),
        }
    }
}
