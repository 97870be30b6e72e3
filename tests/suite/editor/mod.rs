//! `mlc lsp`, driven over its pipes. In a piece of text that a test looks for, `^` marks the cursor.

mod completion;
mod diagnostics;
mod dune;
mod navigation;
mod protocol;
mod rename;

use crate::support::{MLC, Project};
use serde_json::{Value, json};
use std::collections::{BTreeMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only so that a hang fails instead of stalling the run.
const PATIENCE: Duration = Duration::from_secs(120);

struct Editor {
    project: Project,
    server: Child,
    incoming: Receiver<Value>,
    /// The responses that no one has waited for yet.
    responses: VecDeque<Value>,
    /// The text and the version of each open file.
    open: BTreeMap<String, (String, i64)>,
    /// The latest that was published for each file.
    published: BTreeMap<String, Value>,
    requests: i64,
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|read| *read > 0)?;
    }
    let mut body = Vec::new();
    output.take(header.trim().strip_prefix("Content-Length: ")?.parse().ok()?).read_to_end(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// In UTF-16.
fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap_or_default();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

fn offset(text: &str, position: &Value) -> usize {
    let mut boundaries = (0..=text.len()).filter(|at| text.is_char_boundary(*at));
    boundaries.find(|at| self::position(text, *at) == *position).expect("a position in the text")
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn string(value: &Value) -> String {
    value.as_str().unwrap_or_default().into()
}

impl Editor {
    /// With a server that has not been initialised.
    fn spawn(project: Project, mut command: Command) -> Editor {
        command.current_dir(project.path("")).env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        let mut server =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("a server");
        let (mut output, (sender, incoming)) = (BufReader::new(server.stdout.take().expect("a pipe")), channel());
        std::thread::spawn(
            move || while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {},
        );
        let (responses, open, published) = Default::default();
        Editor { project, server, incoming, responses, open, published, requests: 0 }
    }

    fn command(options: &str) -> Command {
        let mut command = Command::new(MLC);
        command.arg("lsp").args(options.split_whitespace());
        command
    }

    fn initialised(mut self) -> Editor {
        let capabilities =
            json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
        self.request("initialize", json!({ "rootUri": self.uri(""), "capabilities": capabilities }));
        self.notify("initialized", json!({}));
        self
    }

    fn start(project: Project, options: &str) -> Editor {
        Editor::spawn(project, Editor::command(options)).initialised()
    }

    /// With these files on the disk, and the last one open.
    fn with(files: &[(&str, &str)]) -> Editor {
        let mut editor = Editor::start(files.iter().fold(Project::new(), |all, (name, text)| all.with(name, text)), "");
        editor.open(files.last().expect("a file").0);
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.project.path(name).display())
    }

    fn name(&self, uri: &Value) -> String {
        string(uri).trim_start_matches(&self.uri("")).into()
    }

    fn text(&self, name: &str) -> String {
        let saved = || String::from_utf8_lossy(&self.project.read(name.trim_start_matches("file://"))).into();
        self.open.get(name).map_or_else(saved, |(text, _)| text.clone())
    }

    fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().expect("a pipe").write_all(bytes).expect("a running server");
    }

    fn frame(body: impl ToString) -> String {
        format!("Content-Length: {}\r\n\r\n{}", body.to_string().len(), body.to_string())
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.write(Editor::frame(json!({ "jsonrpc": "2.0", "method": method, "params": params })).as_bytes());
    }

    fn receive(&mut self, waited_for: &str) {
        let Ok(message) = self.incoming.recv_timeout(PATIENCE) else {
            panic!("no {waited_for} came; the diagnostics are {:#?}", self.published)
        };
        match message["method"].as_str() {
            None => self.responses.push_back(message),
            Some("textDocument/publishDiagnostics") => {
                self.published.insert(self.name(&message["params"]["uri"]), message["params"].clone());
            }
            Some(_) => {}
        }
    }

    fn response(&mut self) -> Value {
        while self.responses.is_empty() {
            self.receive("response");
        }
        self.responses.pop_front().expect("a response")
    }

    /// The whole response.
    fn attempt(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let request = json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": params });
        self.write(Editor::frame(request).as_bytes());
        let response = self.response();
        assert_eq!(response["id"], self.requests);
        response
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        let response = self.attempt(method, params);
        response.get("result").unwrap_or_else(|| panic!("{method} failed: {response}")).clone()
    }

    fn open(&mut self, name: &str) {
        self.open_with(name, &self.text(name));
    }

    fn open_with(&mut self, name: &str, text: &str) {
        self.open.insert(name.into(), (text.into(), 1));
        let document = json!({ "uri": self.uri(name), "languageId": "ocaml", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn close(&mut self, name: &str) {
        self.open.remove(name);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Sends only the change, and saves nothing.
    fn replace(&mut self, name: &str, old: &str, new: &str) {
        let (text, version) = self.open.get_mut(name).expect("an open file");
        let start = text.find(old).unwrap_or_else(|| panic!("there is no `{old}` in {text}"));
        let range = json!({ "start": position(text, start), "end": position(text, start + old.len()) });
        text.replace_range(start..start + old.len(), new);
        *version += 1;
        let document = json!({ "version": *version, "uri": self.uri(name) });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": new }] }),
        );
    }

    /// The parameters of a request at the cursor of a piece of a file.
    fn at(&self, name: &str, piece: &str) -> Value {
        let (text, cursor) = (self.text(name), piece.find('^').expect("a cursor"));
        let start = text.find(&piece.replacen('^', "", 1)).unwrap_or_else(|| panic!("there is no `{piece}` in {text}"));
        json!({ "textDocument": { "uri": self.uri(name) }, "position": position(&text, start + cursor) })
    }

    fn covered(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].into()
    }

    /// As `file:line text`.
    fn location(&self, location: &Value) -> String {
        let (name, range) = (self.name(&location["uri"]), &location["range"]);
        format!("{name}:{} {}", range["start"]["line"].as_u64().expect("a line") + 1, self.covered(&name, range))
    }

    /// Waits until the file's current text has diagnostics that cover these pieces of it, and gives them.
    fn expect(&mut self, name: &str, pieces: &[&str]) -> Vec<Value> {
        loop {
            let version = self.open.get(name).map(|(_, version)| *version);
            if let Some(latest) = self.published.get(name).filter(|latest| latest["version"].as_i64() == version)
                && list(&latest["diagnostics"])
                    .iter()
                    .map(|one| self.covered(name, &one["range"]))
                    .eq(pieces.iter().copied())
            {
                return list(&latest["diagnostics"]).to_vec();
            }
            self.receive(&format!("{pieces:?} in {name}"));
        }
    }

    fn hover(&mut self, name: &str, piece: &str) -> String {
        let hover = self.request("textDocument/hover", self.at(name, piece));
        string(&hover["contents"]["value"]).replace("```ocaml\n", "").replace("\n```", "").replace("\n\n", " / ")
    }

    fn definition(&mut self, name: &str, piece: &str) -> String {
        let found = self.request("textDocument/definition", self.at(name, piece));
        list(&found).iter().map(|one| self.location(one)).collect::<Vec<_>>().join(", ")
    }

    fn references(&mut self, name: &str, piece: &str) -> String {
        let mut params = self.at(name, piece);
        params["context"] = json!({ "includeDeclaration": true });
        let found = self.request("textDocument/references", params);
        let mut places: Vec<_> = list(&found).iter().map(|one| self.location(one)).collect();
        places.sort();
        places.iter().filter_map(|place| place.split(' ').next()).collect::<Vec<_>>().join(" ")
    }

    /// The new text of each file that a workspace edit changes.
    fn edited(&self, edit: &Value) -> BTreeMap<String, String> {
        let apply = |(uri, edits): (&String, &Value)| {
            let name = self.name(&json!(uri));
            let mut text = self.text(&name);
            for edit in list(edits).iter().rev() {
                let range = offset(&text, &edit["range"]["start"])..offset(&text, &edit["range"]["end"]);
                text.replace_range(range, &string(&edit["newText"]));
            }
            (name, text)
        };
        edit["changes"].as_object().expect("changes").iter().map(apply).collect()
    }

    /// The labels that are offered when `typed`, which has the cursor, is added to an open file.
    fn completions(&mut self, name: &str, typed: &str) -> Vec<String> {
        let old = self.text(name);
        let (before, after) = typed.split_once('^').expect("a cursor");
        self.replace(name, &old, &format!("{old}{before}{after}"));
        let position = position(&self.text(name), old.len() + before.len());
        let found = self.request(
            "textDocument/completion",
            json!({ "textDocument": { "uri": self.uri(name) }, "position": position }),
        );
        self.replace(name, &self.text(name), &old);
        list(&found["items"]).iter().map(|item| string(&item["label"])).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}
