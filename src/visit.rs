//! A visit: a screen at which the host waited, and how the person left it.

use std::sync::Arc;
use std::time::Duration;

use crate::base::Time;
use crate::form::{FieldValue, Outline};

/// Its secrets are masked. A session's next visit is where this one has led.
#[derive(Clone, Debug)]
pub struct Visit {
    pub session: u64,
    pub screen: Outline,
    /// The number of a frame that shows the screen, if any does.
    pub frame: Option<u64>,
    /// Of the departure, or else of the session's last event.
    pub time: Time,
    /// Who was logged in.
    pub user: Option<Arc<str>>,
    /// `None` if the session ended here.
    pub departure: Option<Departure>,
}

#[derive(Clone, Debug)]
pub struct Departure {
    /// The key that sent a form, or the text of a line.
    pub key: String,
    /// Of a form.
    pub values: Vec<FieldValue>,
    /// From the input to the end of the answer. `None` if there was no answer, or the input was
    /// typed ahead.
    pub host_time: Option<Duration>,
}
