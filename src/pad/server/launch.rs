//! The arguments of `leonapad`, and the start of its server.

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::time::Duration;

use clap::{Parser, ValueHint, value_parser};

use super::document::Document;
use super::guard::Guard;
use super::host::NativeHost;
use super::http;
use super::links::{self, ShareAddress};
use super::routes::Pad;
use crate::diagnostic::{Diagnostic, Error};
use crate::lang::Language;
use crate::system::{Manuals, Messages, OnSignal, about, catch_signals, language_parser};

const EXAMPLES: &str = "\
Examples:
  leonapad                           Start with a sample program
  leonapad star.leona                Edit star.leona, which need not exist yet
  leonapad 'https://…#leona1-…'      Open a link that Share made
  leonapad --port 8000 --no-open     Only print the address

Ctrl-C ends the server.";

/// Edit and draw Leona, Turtle, P505, Hogo, TKOM and Logo programs in the browser
#[derive(Parser)]
#[command(name = "leonapad", version, after_help = EXAMPLES)]
struct Arguments {
    /// The source file to edit, and the only one that Save writes; or a link to open
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,

    /// The language to start in [default: from the extension, else from the text]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = language_parser())]
    lang: Option<Language>,

    /// The port on 127.0.0.1, or 0 for any free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    port: u16,

    /// Do not open the browser
    #[arg(long)]
    no_open: bool,

    /// The page that Share makes links for [default: the one last typed there]
    #[arg(long, value_name = "URL", value_hint = ValueHint::Url, value_parser = links::parse_address)]
    share_address: Option<String>,

    /// How long one run or export may take
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = value_parser!(u64).range(1..=3600))]
    timeout: u64,

    #[command(flatten)]
    manuals: Manuals,
}

/// Runs `leonapad`.
pub fn leonapad() -> ExitCode {
    let arguments = Arguments::parse();
    Messages::default().conclude(arguments.manuals.print::<Arguments>().unwrap_or_else(|| serve(arguments)))
}

fn serve(arguments: Arguments) -> Result<(), Error> {
    catch_signals(OnSignal::EndTheProcess)?;
    let fragment = arguments.file.as_deref().map(links::fragment_of).transpose()?.flatten();
    let file = arguments.file.filter(|_| fragment.is_none());
    let document = file.map(|path| Document::new(path, arguments.lang)).transpose()?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, arguments.port))
        .map_err(|error| about("listen on", &format!("127.0.0.1:{}", arguments.port), &error))?;
    let guard = Guard::new(listener.local_addr()?.port())?;
    let address = fragment.map_or_else(|| guard.address(), |fragment| format!("{}#{fragment}", guard.address()));
    writeln!(io::stdout(), "{address}")?;
    if !arguments.no_open {
        open_browser(address)?;
    }
    let host = NativeHost { timeout: Duration::from_secs(arguments.timeout) };
    http::serve(&listener, &Pad::new(guard, host, document, arguments.lang, ShareAddress::new(arguments.share_address)))
}

/// On a thread, because a browser that runs in the terminal does not return until it is closed.
fn open_browser(address: String) -> io::Result<()> {
    let open = move || {
        let chosen = std::env::var("BROWSER").unwrap_or_default();
        let is_opened = chosen.split(':').any(|command| start_browser(command, &address));
        if !is_opened && open::that(&address).is_err() {
            Messages::default().show(&Diagnostic::note("no browser could be started; open the address above in one"));
        }
    };
    std::thread::Builder::new().spawn(open).map(drop)
}

/// Runs one of the commands in `$BROWSER`, where `%s` stands for the address, and returns whether it succeeded.
fn start_browser(command: &str, address: &str) -> bool {
    let mut words = command.split_whitespace().map(|word| word.replace("%s", address));
    let Some(program) = words.next() else { return false };
    let mut browser = Command::new(program);
    browser.args(words);
    if !command.contains("%s") {
        browser.arg(address);
    }
    browser.status().is_ok_and(|status| status.success())
}
