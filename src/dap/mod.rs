//! The debug adapter: the debugger's face for editors, in the Debug Adapter Protocol.

mod arguments;
mod breakpoints;
mod client;
mod launch;
mod log_message;
mod paths;
mod session;

use serde_json::{Value, json};

use self::arguments::{Launch, Request, Restart};
use self::breakpoints::Breakpoints;
use self::client::{Answer, Category, Client, THREAD};
use self::session::Session;
use crate::debugger::Direction::{Forward, Reverse};
use crate::debugger::Motion;
use crate::source::wording::quoted;

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Uninitialized,
    /// The client is sending its breakpoints, so a launched program waits.
    Configuring,
    Configured,
    Disconnected,
}

/// Takes messages and gives messages. Between two, [`Self::work`] moves the run on.
#[derive(Default)]
pub struct Adapter {
    phase: Phase,
    client: Client,
    /// They may come before the program does, and they outlast a restart.
    breakpoints: Breakpoints,
    launch: Option<Launch>,
    session: Option<Session>,
}

impl Adapter {
    pub fn is_disconnected(&self) -> bool {
        self.phase == Phase::Disconnected
    }

    pub fn is_running(&self) -> bool {
        self.session.as_ref().is_some_and(Session::is_running)
    }

    pub fn take_messages(&mut self) -> Vec<Value> {
        self.client.take_messages()
    }

    /// Runs for a few milliseconds, if a motion is under way.
    pub fn work(&mut self) {
        if let Some(session) = &mut self.session {
            session.work(&self.breakpoints, &mut self.client);
        }
    }

    /// Fails if the message is no request, and the client cannot yet be told so.
    pub fn receive(&mut self, message: &[u8]) -> Result<(), String> {
        match Request::parse(message) {
            Ok(request) => {
                let answer = self.answer(&request);
                self.client.respond(&request, answer);
            }
            Err(error) if self.phase == Phase::Uninitialized => return Err(error),
            Err(error) => self.client.output(Category::Stderr, &format!("{error}\n")),
        }
        Ok(())
    }

    fn answer(&mut self, request: &Request) -> Answer {
        let Self { client, breakpoints, session, .. } = self;
        match request.command.as_str() {
            "disconnect" => {
                self.phase = Phase::Disconnected;
                self.session = None;
                Ok(None)
            }
            "initialize" => self.initialize(request),
            _ if self.phase == Phase::Uninitialized => Err("`initialize` must come first".to_owned()),
            "launch" if session.is_some() => Err("a program is already launched".to_owned()),
            "launch" => self.launch(request.arguments()?),
            "attach" => Err("pidbg runs the program itself; use `launch`".to_owned()),
            "restart" => {
                let launch = request.arguments::<Restart>()?.arguments.or(self.launch.clone());
                self.launch(launch.ok_or(NOT_LAUNCHED)?)
            }
            "configurationDone" => {
                if self.phase == Phase::Configuring {
                    self.phase = Phase::Configured;
                    self.start();
                }
                Ok(None)
            }
            "threads" => Ok(Some(json!({"threads": [{"id": THREAD, "name": "the run"}]}))),
            "setBreakpoints" => {
                breakpoints.set_lines(request.arguments()?, session.as_mut().map(Session::debuggee), client)
            }
            "setFunctionBreakpoints" => breakpoints.set_functions(
                request.arguments()?,
                session.as_mut().map(Session::debuggee),
                client,
            ),
            "setDataBreakpoints" => {
                breakpoints.set_data(request.arguments()?, session.as_mut().map(Session::debuggee), client)
            }
            // A stuck state cannot be run past, so there is nothing to choose.
            "setExceptionBreakpoints" => Ok(None),
            _ => self.answer_about_the_run(request),
        }
    }

    fn answer_about_the_run(&mut self, request: &Request) -> Answer {
        let Self { client, breakpoints, session, .. } = self;
        let session = session.as_mut().ok_or(NOT_LAUNCHED);
        match request.command.as_str() {
            "next" => session?.step(request.arguments()?, Motion::Next(Forward), Motion::Advance, client),
            "stepIn" => session?.step(request.arguments()?, Motion::Into(Forward), Motion::Advance, client),
            "stepBack" => {
                session?.step(request.arguments()?, Motion::Next(Reverse), Motion::Step(Reverse, 1), client)
            }
            "stepOut" => session?.go(Motion::Out(Forward)),
            "reverseContinue" => session?.go(Motion::Continue(Reverse)),
            "continue" => session?.continue_or_exit(client),
            "pause" => session?.pause(client),
            "stackTrace" => session?.stack_trace(request.arguments()?, client),
            "scopes" => session?.scopes(request.arguments()?),
            "exceptionInfo" => session?.exception_info(),
            "variables" => session?.variables(request.arguments()?),
            "setVariable" => session?.set_variable(request.arguments()?, client),
            "setExpression" => session?.set_expression(request.arguments()?, client),
            "dataBreakpointInfo" => session?.data_breakpoint_info(request.arguments()?),
            "completions" => session?.completions(request.arguments()?, client),
            "evaluate" => {
                let session = session?;
                let answer = session.evaluate(request.arguments()?, client);
                breakpoints.forget_deleted(session.debuggee(), client);
                answer
            }
            unknown => Err(format!("pidbg has no request {}", quoted(unknown))),
        }
    }

    fn initialize(&mut self, request: &Request) -> Answer {
        if self.phase != Phase::Uninitialized {
            return Err("`initialize` was already answered".to_owned());
        }
        self.client.habits = request.arguments()?;
        self.phase = Phase::Configuring;
        self.client.signal("initialized");
        Ok(Some(json!({
            "supportsConfigurationDoneRequest": true,
            "supportsStepBack": true,
            "supportsSteppingGranularity": true,
            "supportsRestartRequest": true,
            "supportsConditionalBreakpoints": true,
            "supportsFunctionBreakpoints": true,
            "supportsDataBreakpoints": true,
            "supportsLogPoints": true,
            "supportsSetVariable": true,
            "supportsSetExpression": true,
            "supportsDelayedStackTraceLoading": true,
            "supportsEvaluateForHovers": true,
            "supportsClipboardContext": true,
            "supportsCompletionsRequest": true,
            "supportsExceptionInfoRequest": true,
        })))
    }

    /// A failure leaves the run that there was.
    fn launch(&mut self, launch: Launch) -> Answer {
        let mut debuggee = launch::load(&launch, &mut self.client)?;
        self.breakpoints.place_all(&mut debuggee, &mut self.client);
        self.launch = Some(launch);
        let previous = self.session.take();
        if previous.is_some() {
            self.client.continued();
        }
        self.session = Some(Session::new(debuggee, previous));
        self.start();
        Ok(None)
    }

    fn start(&mut self) {
        if self.phase == Phase::Configured
            && let Some(session) = &mut self.session
        {
            session.start(&mut self.client);
        }
    }
}

const NOT_LAUNCHED: &str = "no program is launched";
