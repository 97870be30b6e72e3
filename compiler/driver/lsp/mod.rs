//! `mlc lsp`: the language server.
//!
//! One thread takes each message in turn, and between them brings diagnostics up to date. A panic is caught at either
//! step, and costs only what had been checked.

mod analysis;
mod client;
mod completion;
mod diagnostics;
mod docs;
mod outline;
mod publish;
mod queries;
mod references;
mod rename;
mod syntax_facts;
mod text;
mod transport;

use super::options::Editor;
use super::project::dune::normal;
use super::workspace::Settings;
use analysis::Analysis;
use client::{Client, Document, file_of};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::*;
use publish::Publisher;
use queries::{Answer, Query, Refusal};
use serde_json::{Value, json};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use transport::{Arrival, Inbox, notify, send};

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    phase: Phase,
    inbox: Inbox,
    client: Client,
    analysis: Analysis,
    publisher: Publisher,
    /// The client will watch files if it is asked to.
    can_watch: bool,
    /// Something has happened since the disk was last looked at.
    should_poll: bool,
}

pub fn serve(options: &Editor) -> ExitCode {
    if let Err(list) = crate::warn::Policy::new(&options.warnings) {
        eprintln!("error: `{list}` is not a list of warnings");
        return ExitCode::FAILURE;
    }
    let here = std::env::current_dir().unwrap_or_default();
    let settings = Settings {
        include: options.include.iter().map(|folder| normal(&here.join(folder))).collect(),
        packages: options.packages.clone(),
        warnings: options.warnings.clone(),
        roots: Vec::new(),
    };
    let mut server = Server {
        phase: Phase::Starting,
        inbox: Inbox::open(),
        client: Client::default(),
        analysis: Analysis::new(settings),
        publisher: Publisher::default(),
        can_watch: false,
        should_poll: false,
    };
    server.run();
    let status = if server.phase == Phase::ShutDown { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    // Freeing large trees takes time, and the process is about to end.
    std::mem::forget(server);
    status
}

fn capabilities(client: &Client) -> ServerCapabilities {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let triggers = Some([".", "#", "~", "?", "`"].map(String::from).into());
    let actions = CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
    let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    ServerCapabilities {
        position_encoding: Some(client.encoding.kind()),
        text_document_sync: Some(synchronisation.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions { trigger_characters: triggers, ..Default::default() }),
        definition_provider: Some(OneOf::Left(true)),
        declaration_provider: Some(DeclarationCapability::Simple(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(actions.into()),
        rename_provider: Some(OneOf::Right(rename)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

fn answer<R: asked::Request>(parameters: Value, handle: impl FnOnce(R::Params) -> Answer<R::Result>) -> Answer<Value> {
    let parameters = serde_json::from_value(parameters).map_err(|error| {
        Refusal(ErrorCode::InvalidParams, format!("the parameters of {} are wrong: {error}", R::METHOD))
    })?;
    Ok(json!(handle(parameters)?))
}

impl Server {
    fn run(&mut self) {
        loop {
            let patience = self.publisher.patience().filter(|_| self.phase == Phase::Running);
            let patience = if self.should_poll { Some(Default::default()) } else { patience };
            match self.inbox.next(patience) {
                Arrival::End => return,
                Arrival::Message(Message::Notification(note)) if note.method == told::Exit::METHOD => return,
                Arrival::Message(Message::Notification(note)) if self.phase == Phase::Running => {
                    _ = self.guarded(|server| server.take_note(note));
                }
                Arrival::Message(Message::Request(request)) => self.respond(request),
                Arrival::Nothing if self.phase == Phase::Running => self.step(),
                Arrival::Message(_) | Arrival::Nothing => self.should_poll &= self.phase == Phase::Running,
            }
            for complaint in std::mem::take(&mut self.analysis.complaints) {
                let message = [vec![complaint.message.clone()], complaint.remarks()].concat().join("\n");
                notify::<told::ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message });
            }
        }
    }

    /// After a panic, gives what it said, and whether a unit has been blamed for it.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Server) -> T) -> Result<T, (String, bool)> {
        catch_unwind(AssertUnwindSafe(|| work(self))).map_err(|fault| {
            let message = fault.downcast_ref::<String>().map(String::as_str).or(fault.downcast_ref::<&str>().copied());
            let (message, blamed) = (message.unwrap_or("no message").to_string(), self.analysis.busy.clone());
            let is_new = blamed.is_some_and(|unit| !self.analysis.live.owned.barred.contains_key(&unit));
            self.analysis.recover(&message);
            if is_new {
                self.publisher.outdate_all();
            }
            (message, is_new)
        })
    }

    fn step(&mut self) {
        let outcome = self.guarded(|server| {
            server.poll();
            server.publisher.step(&mut server.analysis, &server.client);
        });
        if let Err((_, false)) = outcome {
            self.publisher.give_up();
        }
    }

    /// Before a request is answered, the diagnostics of its document and of every edit are sent.
    fn catch_up(&mut self, parameters: &Value) {
        let file = parameters["textDocument"]["uri"].as_str().and_then(|uri| file_of(&uri.parse().ok()?));
        self.should_poll = true;
        let _ = self.guarded(Server::poll);
        while self.publisher.hurry(file.as_deref()) {
            self.step();
        }
    }

    fn poll(&mut self) {
        if !std::mem::take(&mut self.should_poll) {
            return;
        }
        let changes = self.analysis.workspace.poll();
        if changes.moves_modules {
            self.analysis.touch_all();
            self.publisher.outdate_all();
        }
        for file in changes.files {
            for unit in self.analysis.touch(&file) {
                self.publisher.distrust(&unit);
            }
            self.publisher.survey();
        }
    }

    fn respond(&mut self, Request { id, method, params }: Request) {
        let outcome = match (self.phase, method.as_str()) {
            (Phase::Starting, asked::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Phase::Starting, _) => {
                Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first".into()))
            }
            (Phase::ShutDown, _) => Err(Refusal(ErrorCode::InvalidRequest, "the server has been shut down".into())),
            (_, asked::Initialize::METHOD) => {
                Err(Refusal(ErrorCode::InvalidRequest, "the server has started already".into()))
            }
            (_, asked::Shutdown::METHOD) => {
                self.catch_up(&params);
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => {
                self.catch_up(&params);
                let outcome = self.guarded(|server| server.dispatch(&id, &method, params));
                outcome.unwrap_or_else(|(fault, _)| {
                    Err(Refusal(ErrorCode::InternalError, format!("internal error: {fault}")))
                })
            }
        };
        send(match outcome {
            Ok(result) => Response::new_ok(id, result),
            Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
        });
    }

    /// Each part is read apart, so that one that is malformed loses only itself.
    fn initialize(&mut self, parameters: &Value) -> Value {
        let capabilities: ClientCapabilities =
            serde_json::from_value(parameters["capabilities"].clone()).unwrap_or_default();
        let watching = capabilities.workspace.as_ref().and_then(|workspace| workspace.did_change_watched_files);
        self.can_watch = watching.is_some_and(|watching| watching.dynamic_registration == Some(true));
        (self.client, self.phase) = (Client::new(&capabilities), Phase::Running);

        let settings = &mut self.analysis.workspace.settings;
        let folders = parameters["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let uris = [&parameters["rootUri"]].into_iter().chain(folders).filter_map(|uri| uri.as_str()?.parse().ok());
        settings.roots = uris.filter_map(|uri| text::path_of(&uri)).collect();
        let root = settings.roots.first().cloned().or(std::env::current_dir().ok()).unwrap_or_default();
        let option = |name| {
            let words = parameters["initializationOptions"][name].as_array().into_iter().flatten();
            words.filter_map(Value::as_str).map(String::from)
        };
        settings.include.extend(option("include").map(|folder| normal(&root.join(folder))));
        settings.packages.extend(option("packages"));
        settings.warnings.extend(option("warnings"));
        let server_info = Some(ServerInfo { name: "mlc".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        json!(InitializeResult { capabilities: self::capabilities(&self.client), server_info })
    }

    fn dispatch(&mut self, id: &lsp_server::RequestId, method: &str, parameters: Value) -> Answer<Value> {
        use asked::*;
        if self.inbox.is_cancelled(id) {
            return Err(Refusal::cancelled());
        }
        let is_cancelled = &mut || self.inbox.is_cancelled(id);
        let mut query = Query { analysis: &mut self.analysis, client: &self.client, is_cancelled };
        match method {
            HoverRequest::METHOD => {
                answer::<HoverRequest>(parameters, |asked| query.hover(&asked.text_document_position_params))
            }
            GotoDefinition::METHOD => answer::<GotoDefinition>(parameters, |asked| {
                query.definition(&asked.text_document_position_params, true)
            }),
            GotoDeclaration::METHOD => answer::<GotoDeclaration>(parameters, |asked| {
                query.definition(&asked.text_document_position_params, false)
            }),
            References::METHOD => answer::<References>(parameters, |asked| query.references(&asked)),
            DocumentHighlightRequest::METHOD => answer::<DocumentHighlightRequest>(parameters, |asked| {
                query.highlights(&asked.text_document_position_params)
            }),
            PrepareRenameRequest::METHOD => {
                answer::<PrepareRenameRequest>(parameters, |asked| query.prepare_rename(&asked))
            }
            Rename::METHOD => answer::<Rename>(parameters, |asked| query.rename(&asked)),
            Completion::METHOD => {
                answer::<Completion>(parameters, |asked| query.complete(&asked.text_document_position))
            }
            DocumentSymbolRequest::METHOD => {
                answer::<DocumentSymbolRequest>(parameters, |asked| query.symbols(&asked.text_document.uri))
            }
            InlayHintRequest::METHOD => answer::<InlayHintRequest>(parameters, |asked| query.inlay_hints(&asked)),
            CodeActionRequest::METHOD => answer::<CodeActionRequest>(parameters, |asked| query.quick_fixes(&asked)),
            _ => Err(Refusal(ErrorCode::MethodNotFound, format!("mlc does not support `{method}`"))),
        }
    }

    fn set_text(&mut self, file: &Path, text: Option<String>) {
        self.analysis.workspace.disk.set_unsaved(file, text);
        if !self.analysis.is_current(file) {
            self.analysis.touch(file);
        }
        self.publisher.edit(file);
    }

    /// One that is malformed or unknown, or is about a document that is not open, is dropped.
    fn take_note(&mut self, Notification { method, params }: Notification) -> Option<()> {
        fn read<N: told::Notification>(parameters: Value) -> Option<N::Params> {
            let complain = |error| eprintln!("warning: the parameters of {} are wrong: {error}", N::METHOD);
            serde_json::from_value(parameters).map_err(complain).ok()
        }
        match method.as_str() {
            told::Initialized::METHOD if std::mem::take(&mut self.can_watch) => {
                let watchers =
                    ["**/*.{ml,mli,mll,mly}", "**/dune", "**/dune-project"].map(|glob| json!({ "globPattern": glob }));
                let method = told::DidChangeWatchedFiles::METHOD;
                let wanted = json!({ "id": method, "method": method, "registerOptions": { "watchers": watchers } });
                send(Request::new(
                    0.into(),
                    asked::RegisterCapability::METHOD.into(),
                    json!({ "registrations": [wanted] }),
                ));
            }
            told::DidOpenTextDocument::METHOD => {
                let TextDocumentItem { uri, version, text, .. } =
                    read::<told::DidOpenTextDocument>(params)?.text_document;
                let file = file_of(&uri)?;
                self.client.documents.insert(file.clone(), Document { uri, version });
                self.set_text(&file, Some(text));
                self.publisher.survey();
            }
            told::DidChangeTextDocument::METHOD => {
                let change = read::<told::DidChangeTextDocument>(params)?;
                let file = file_of(&change.text_document.uri)?;
                self.client.documents.get_mut(&file)?.version = change.text_document.version;
                let mut text = self.analysis.workspace.disk.unsaved(&file)?.to_string();
                for change in change.content_changes {
                    text::apply(&mut text, change, self.client.encoding);
                }
                self.set_text(&file, Some(text));
            }
            told::DidCloseTextDocument::METHOD => {
                let file = file_of(&read::<told::DidCloseTextDocument>(params)?.text_document.uri)?;
                let Document { uri, .. } = self.client.documents.remove(&file)?;
                self.set_text(&file, None);
                self.publisher.close(&file, uri, &self.analysis, &self.client);
            }
            told::DidSaveTextDocument::METHOD => {
                let file = text::path_of(&read::<told::DidSaveTextDocument>(params)?.text_document.uri)?;
                self.analysis.workspace.disk.suspect(&file);
                self.publisher.distrust(&super::workspace::unit_of(&file));
            }
            told::DidChangeWatchedFiles::METHOD => {
                let changes = read::<told::DidChangeWatchedFiles>(params)?.changes;
                for file in changes.iter().filter_map(|change| text::path_of(&change.uri)).collect::<Vec<PathBuf>>() {
                    self.analysis.workspace.disk.suspect(&file);
                }
            }
            _ => return None,
        }
        self.should_poll = true;
        Some(())
    }
}
