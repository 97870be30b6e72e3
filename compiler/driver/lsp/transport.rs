//! Messages on standard input and output.
//!
//! `lsp-server`'s own reader ends the connection at the first malformed message, so frames are read here.

use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufRead, Read, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

const LENGTH_HEADER: &str = "content-length:";

/// A larger length is taken for a broken header.
const LONGEST_MESSAGE: u64 = 1 << 30;

/// The body of the next message. Text before a header is passed over, so a broken frame loses only itself.
fn read_frame(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let (mut line, mut length) = (Vec::new(), None);
    loop {
        line.clear();
        input.read_until(b'\n', &mut line).ok().filter(|read| *read > 0)?;
        let text = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = text.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse().ok().filter(|length| *length <= LONGEST_MESSAGE);
        } else if let Some(length) = length.filter(|_| text.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

/// The message, or else the answer to it.
fn decode(body: &[u8]) -> Result<Message, Value> {
    let refusal = |id: Option<&Value>, code: ErrorCode, why: String| json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": why } });
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| refusal(None, ErrorCode::ParseError, format!("the message is not JSON: {error}")))?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    let is_call = value.get("method").is_some() && id.is_some();
    match value.is_object().then(|| serde_json::from_value(value).ok()).flatten() {
        Some(message) if !is_call || matches!(message, Message::Request(_)) => Ok(message),
        _ => Err(refusal(id.as_ref(), ErrorCode::InvalidRequest, "this is no request or notification".into())),
    }
}

/// If the editor has gone, so has the input, which ends the server.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut std::io::stdout().lock());
}

pub fn notify<N: lsp_types::notification::Notification>(parameters: N::Params) {
    send(lsp_server::Notification::new(N::METHOD.into(), parameters));
}

pub enum Arrival {
    Message(Message),
    Nothing,
    End,
}

/// The messages that have arrived. A thread reads ahead, so that a cancellation is seen before its request's turn.
pub struct Inbox {
    receiver: Receiver<Result<Message, Value>>,
    waiting: VecDeque<Result<Message, Value>>,
}

impl Inbox {
    pub fn open() -> Inbox {
        let (sender, receiver) = channel();
        std::thread::spawn(move || {
            let mut input = std::io::stdin().lock();
            while read_frame(&mut input).is_some_and(|body| sender.send(decode(&body)).is_ok()) {}
        });
        Inbox { receiver, waiting: VecDeque::new() }
    }

    /// Waits that long, or with `None` until something arrives.
    pub fn next(&mut self, patience: Option<Duration>) -> Arrival {
        let received = self.waiting.pop_front().ok_or(()).or_else(|()| match patience {
            Some(patience) => self.receiver.recv_timeout(patience),
            None => self.receiver.recv().map_err(RecvTimeoutError::from),
        });
        match received {
            Ok(Ok(message)) => Arrival::Message(message),
            Ok(Err(refusal)) => {
                let (text, mut output) = (refusal.to_string(), std::io::stdout().lock());
                let _ = write!(output, "Content-Length: {}\r\n\r\n{text}", text.len()).and_then(|()| output.flush());
                Arrival::Nothing
            }
            Err(RecvTimeoutError::Timeout) => Arrival::Nothing,
            Err(RecvTimeoutError::Disconnected) => Arrival::End,
        }
    }

    pub fn is_cancelled(&mut self, id: &RequestId) -> bool {
        self.waiting.extend(self.receiver.try_iter());
        self.waiting.iter().any(|message| {
            matches!(message, Ok(Message::Notification(note))
                if note.method == "$/cancelRequest" && note.params.get("id") == Some(&json!(id)))
        })
    }
}
