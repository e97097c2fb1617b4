//! The trait through which a library's user takes a run's events, and its adapter to the crate's own traits.

use std::cell::RefCell;
use std::io;

use crate::diagnostic::{Diagnostic, Error};
use crate::event;
use crate::event::{Area, Event, Flood, Label, Segment};
use crate::geometry::Rgb;
use crate::job::Console;

/// Takes the events of a run, in order. Every method has a default, so implement only those that matter.
///
/// An error from a method ends the run, and comes back as the [source](std::error::Error::source) of an [`Error`].
///
/// ```
/// use leona::{Language, Options, Program, Segment, Sink};
///
/// #[derive(Default)]
/// struct Odometer(f64);
///
/// impl Sink for Odometer {
///     fn segment(&mut self, segment: &Segment) -> std::io::Result<()> {
///         let (from, to) = (segment.start(), segment.end());
///         self.0 += (to.x - from.x).hypot(to.y - from.y);
///         Ok(())
///     }
/// }
///
/// let program = Program::compile(Language::Hogo, "square.hogo", "repeat 4 [forward 25, right 90]")?;
/// let mut odometer = Odometer::default();
/// program.run(&mut odometer, &Options::default())?;
/// assert_eq!(odometer.0, 100.0);
/// # Ok::<(), leona::Error>(())
/// ```
pub trait Sink {
    /// The turtle moved with its pen down.
    fn segment(&mut self, _segment: &Segment) -> io::Result<()> {
        Ok(())
    }

    /// A shape was filled.
    fn area(&mut self, _area: &Area) -> io::Result<()> {
        Ok(())
    }

    /// Text was written on the picture.
    fn label(&mut self, _label: &Label) -> io::Result<()> {
        Ok(())
    }

    /// A flood fill was poured.
    fn flood(&mut self, _flood: &Flood) -> io::Result<()> {
        Ok(())
    }

    /// The picture was erased to a colour.
    fn clear(&mut self, _color: Rgb) -> io::Result<()> {
        Ok(())
    }

    /// The program printed some text. A line may come in several pieces, and its end is part of the text.
    fn print(&mut self, _text: &str) -> io::Result<()> {
        Ok(())
    }

    /// The program asks for a line, without its end. The default is `None`, the end of input.
    fn input(&mut self) -> io::Result<Option<String>> {
        Ok(None)
    }

    /// The run went on, but something deserves a look. The text is as the command line shows it.
    fn warning(&mut self, _text: &str) {}
}

/// Lets one [`Sink`] stand as both the sink and the console of a run.
pub(super) struct Adapter<'a, S: ?Sized>(pub RefCell<&'a mut S>);

impl<S: Sink + ?Sized> event::EventSink for &Adapter<'_, S> {
    fn take(&mut self, event: Event<'_>) -> Result<(), Error> {
        let mut sink = self.0.borrow_mut();
        match event {
            Event::Segments(batch) => batch.iter().try_for_each(|segment| sink.segment(segment))?,
            Event::Places(_) => {}
            Event::Clear(color) => sink.clear(color)?,
            Event::Area(area) => sink.area(area)?,
            Event::Label(label) => sink.label(label)?,
            Event::Flood(flood) => sink.flood(flood)?,
        }
        Ok(())
    }
}

impl<S: Sink + ?Sized> Console for &Adapter<'_, S> {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        Ok(self.0.borrow_mut().print(text)?)
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        Ok(self.0.borrow_mut().input()?)
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.0.borrow_mut().warning(warning.human(false).trim_end());
    }
}
