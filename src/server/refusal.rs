//! Why a request was not served, as a status and a line of text.

use crate::error::{Error, InputError};
use crate::sparql::results::Unwritten;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use spareval::QueryEvaluationError;
use std::io::ErrorKind;

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub(super) struct Refusal {
    status: StatusCode,
    message: String,
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl ToString) -> Self {
        Self { status, message: message.to_string() }
    }

    pub fn bad(message: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub fn internal(message: impl ToString) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, message)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let status = match &error {
            Error::Inconsistent(report) => {
                let clashes: String = report.clashes.iter().map(|clash| format!("\n  {clash}")).collect();
                let more = report.unlisted_clashes_text(report.clashes.len());
                return Self::new(
                    StatusCode::CONFLICT,
                    format!("the store would be inconsistent:{clashes}{more}{}", report.justification_text()),
                );
            }
            Error::Skipped(report) => {
                let list: String = report.skipped.iter().map(|it| format!("\n  {}: {}", it.axiom, it.reason)).collect();
                return Self::new(
                    StatusCode::UNPROCESSABLE_ENTITY,
                    format!("not all of it can be reasoned about:{list}"),
                );
            }
            Error::OwnGraph(_) => StatusCode::FORBIDDEN,
            Error::Exceeded { document: Some(_), .. } => StatusCode::PAYLOAD_TOO_LARGE,
            Error::TimedOut(_) | Error::Cancelled | Error::Exceeded { limit: crate::Limit::MemoryBytes, .. } => {
                StatusCode::SERVICE_UNAVAILABLE
            }
            Error::Exceeded { .. } | Error::TooManyCopies(_) | Error::OutOfMemory(_) | Error::EndlessRule(_) => {
                StatusCode::UNPROCESSABLE_ENTITY
            }
            Error::Storage(_)
            | Error::NewerFormat(_)
            | Error::Evaluation(QueryEvaluationError::Dataset(_) | QueryEvaluationError::Unexpected(_)) => {
                StatusCode::INTERNAL_SERVER_ERROR
            }
            _ => StatusCode::BAD_REQUEST,
        };
        Self::new(status, error)
    }
}

impl From<InputError> for Refusal {
    fn from(error: InputError) -> Self {
        Self::bad(error)
    }
}

impl From<Unwritten> for Refusal {
    fn from(failure: Unwritten) -> Self {
        match failure {
            Unwritten::Query(error) => error.into(),
            Unwritten::Output(error) if error.kind() == ErrorKind::BrokenPipe => Error::Cancelled.into(),
            // The format cannot hold one of the results.
            Unwritten::Output(error) => Self::new(StatusCode::NOT_ACCEPTABLE, error),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        if self.status == StatusCode::INTERNAL_SERVER_ERROR {
            tracing::error!(cause = ?self.message, "a request failed");
        }
        let mut response = (self.status, self.message + "\n").into_response();
        if self.status == StatusCode::UNAUTHORIZED {
            response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}
