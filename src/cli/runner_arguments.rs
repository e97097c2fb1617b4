//! The arguments of `leonavm`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Parser, ValueHint::FilePath};

use super::values::{Limit, Size, background, count, number, seconds, size, up_to, view};
use crate::diagnostic::Diagnostic;
use crate::export::{Timing, parse_length, parse_page};
use crate::geometry::Bounds;
use crate::job::{Background, Extras, Options, Partial};
use crate::system::{EXIT_STATUS, Manuals, Shared};

const EXAMPLES: &str = "\
Examples:
  leonavm star.leona --png star.png                  Draw a program
  leonavm star.lbc --svg star.svg --gif star.gif     Several outputs from bytecode
  leonavm star.leona --plot star.svg --unit 1mm      Plot or cut it to scale
  leonavm tree.turtle --png tree.png --watch         Draw again at every save
  leonavm deep.leona --stats -                       Count and measure, however long the loops
  leonavm deep.leona --view -9,-9,9,9 --png a.png    Look closely at one part";

const OUTPUTS: &str = "Outputs (they combine freely; `-` is standard output)";

/// Run a Leona, Turtle, P505, Hogo, TKOM or Logo program, from source or bytecode, and draw it
///
/// With no output named, the language's own text goes to standard output: the segments, the places for P505, or what
/// a TKOM or Logo program prints.
#[derive(Parser)]
#[command(name = "leonavm", version, args_override_self = true, after_help = format!("{EXAMPLES}\n\n{EXIT_STATUS}"))]
pub(super) struct Arguments {
    /// A source or .lbc file, or `-` for standard input
    #[arg(default_value = "-", value_hint = FilePath)]
    pub file: PathBuf,

    #[command(flatten)]
    pub shared: Shared,

    /// Run again whenever FILE is saved
    #[arg(long)]
    pub watch: bool,

    /// Act as the KTH lab's judge expects: read Leona, list its segments, and answer an error with its line
    #[arg(long, conflicts_with_all = ["lang", "watch"])]
    pub kattis: bool,

    /// The picture as PNG
    #[arg(long, value_name = "F", value_hint = FilePath, help_heading = OUTPUTS)]
    pub png: Option<PathBuf>,

    /// The picture as SVG
    #[arg(long, value_name = "F", value_hint = FilePath, help_heading = OUTPUTS)]
    pub svg: Option<PathBuf>,

    /// The picture as one page of PDF
    #[arg(long, value_name = "F", value_hint = FilePath, help_heading = OUTPUTS)]
    pub pdf: Option<PathBuf>,

    /// An SVG for a pen plotter or a cutter: one layer per pen, and nothing drawn twice
    #[arg(long, value_name = "F", value_hint = FilePath, help_heading = OUTPUTS)]
    pub plot: Option<PathBuf>,

    /// The picture being drawn, as an animated GIF
    #[arg(long, value_name = "F", value_hint = FilePath, help_heading = OUTPUTS)]
    pub gif: Option<PathBuf>,

    /// Every segment, as `#RRGGBB x1 y1 x2 y2`
    #[arg(long, value_name = "F", value_hint = FilePath, help_heading = OUTPUTS)]
    pub segments: Option<PathBuf>,

    /// The start and where each move ends, as `x y`
    #[arg(long, value_name = "F", value_hint = FilePath, help_heading = OUTPUTS)]
    pub places: Option<PathBuf>,

    /// Every event at full precision, as JSON lines
    #[arg(long, value_name = "F", value_hint = FilePath, help_heading = OUTPUTS)]
    pub jsonl: Option<PathBuf>,

    /// The segment count, the final position and heading, and the bounds, as JSON
    #[arg(long, value_name = "F", value_hint = FilePath, help_heading = OUTPUTS)]
    pub stats: Option<PathBuf>,

    /// The size in pixels; 800 is a square, and 800x or x600 takes the other side from the drawing
    #[arg(long, value_name = "WxH", default_value = "1024x1024", value_parser = size, help_heading = "Pictures")]
    size: Size,

    /// The page of --pdf, --plot and --svg: a3, a4, a5 or letter, each also with -landscape, or such as 210x297mm
    /// [default: a4, but none for --svg]
    #[arg(long, value_name = "SIZE", value_parser = parse_page, help_heading = "Pictures")]
    page: Option<(f64, f64)>,

    /// How long one unit of the plane is on the page, such as 1mm [default: the view fills the page]
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, help_heading = "Pictures")]
    unit: Option<f64>,

    /// The part of the plane to show [default: all of the drawing, with a margin]
    #[arg(long, value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true, value_parser = view, help_heading = "Pictures")]
    view: Option<Bounds>,

    /// Draw every line this many pixels wide
    #[arg(long, value_name = "PX", allow_negative_numbers = true, value_parser = number, help_heading = "Pictures")]
    line_width: Option<f64>,

    /// `#RRGGBB`, a name such as `black`, or `none` for a transparent picture
    #[arg(long, value_name = "COLOR", value_parser = background, help_heading = "Pictures")]
    background: Option<Background>,

    /// Draw axes and a grid
    #[arg(long, help_heading = "Pictures")]
    grid: bool,

    /// Mark where the turtle ends
    #[arg(long, help_heading = "Pictures")]
    show_turtle: bool,

    /// How long the GIF takes to draw; the finished picture is then held for a second
    #[arg(long, value_name = "SECONDS", default_value_t = Timing::default().seconds, help_heading = "Pictures")]
    #[arg(allow_negative_numbers = true, value_parser = |text: &str| up_to(text, 600.0))]
    duration: f64,

    /// The GIF's frames per second; above 50, which viewers cannot show, it is 50
    #[arg(long, value_name = "N", default_value_t = Timing::default().frames_per_second, help_heading = "Pictures")]
    #[arg(allow_negative_numbers = true, value_parser = |text: &str| up_to(text, 1000.0))]
    fps: f64,

    /// Run every pass of every loop, and every call
    #[arg(long, help_heading = "Limits")]
    no_fold: bool,

    /// Start the program's random numbers from this, to get the same ones every time
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// The most loop passes and calls to run; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = Options::MAX_STEPS.into(), help_heading = "Limits")]
    #[arg(value_parser = count)]
    max_steps: Limit,

    /// The most lines of a listing, or segments of an SVG or a PDF; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = Extras::MAX_SEGMENTS.into(), help_heading = "Limits")]
    #[arg(value_parser = count)]
    max_segments: Limit,

    /// The longest that a run may take; 0 for no limit
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = seconds, help_heading = "Limits")]
    #[arg(allow_negative_numbers = true)]
    timeout: Duration,

    /// After a run-time error, a limit or Ctrl-C, still write what was drawn
    #[arg(long, help_heading = "Limits")]
    pub partial: bool,

    #[command(flatten)]
    pub manuals: Manuals,
}

impl Arguments {
    pub fn options(&self) -> Options {
        Options {
            fold: !self.no_fold,
            max_steps: self.max_steps.limit(),
            seed: self.seed,
            timeout: Some(self.timeout).filter(|timeout| !timeout.is_zero()),
            size: self.size.pixels,
            page: self.page,
            unit: self.unit,
            view: self.view,
            line_width: self.line_width,
            background: self.background.unwrap_or_default(),
        }
    }

    pub fn extras(&self) -> Extras {
        let max_segments = self.max_segments.limit().unwrap_or(u64::MAX);
        let partial = if self.partial { Partial::Always } else { Partial::Never };
        Extras { grid: self.grid, show_turtle: self.show_turtle, max_segments, partial, free_side: self.size.free_side }
    }

    /// Warnings of values that are valid, but were probably meant otherwise.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let counts = [("--max-steps", &self.max_steps), ("--max-segments", &self.max_segments)];
        let mut warnings: Vec<_> = counts.into_iter().filter_map(|(flag, count)| count.warning(flag)).collect();
        let has_paper = self.pdf.is_some() || self.plot.is_some() || self.svg.is_some();
        for (flag, is_given) in [("--page", self.page.is_some()), ("--unit", self.unit.is_some())] {
            if is_given && !has_paper {
                let warning = Diagnostic::warning(format!("`{flag}` is only for `--pdf`, `--plot` and `--svg`"));
                warnings.push(warning.help("`--size` and `--view` frame a PNG or a GIF"));
            }
        }
        warnings
    }

    pub fn timing(&self) -> Timing {
        Timing { seconds: self.duration, frames_per_second: self.fps }
    }
}
