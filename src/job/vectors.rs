//! Makes the vector pictures: SVG, PDF and plots. These formats cannot erase, so each gets only what is drawn after the
//! last clear. Nor can they flood-fill, so the filled regions are first found by painting the drawing in pixels.

use std::io::Write;

use super::note::Note;
use super::partial::Partial;
use super::pictures::PictureMaker;
use super::summary::exact_count;
use crate::diagnostic::{Error, grouped};
use crate::event::{AfterClears, EventSink};
use crate::export::{Counter, Pass, Pdf, Plot, Sheet, Svg, VectorFormat, VectorSink, too_many_lines};
use crate::fold::Fidelity;
use crate::geometry::{Stage, View};
use crate::raster::{FloodLayers, FloodSurvey};
use crate::threads::Check;
use crate::vm::Tally;

/// A picture that is too long is counted at least this far, so that the error can usually give its length.
const COUNTED_ANYWAY: u64 = 10_000_000;

impl PictureMaker<'_, '_> {
    /// It has a size in pixels, unless a page or a unit is asked for.
    pub fn svg(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        let (view, sheet) = if self.options.page.is_some() || self.options.unit.is_some() {
            let (view, sheet) = self.page();
            (view, Some(sheet))
        } else {
            (self.image_view(), None)
        };
        self.refuse_if_too_long("SVG", view)?;
        let mut svg = Svg::new(out, self.final_stage(view), sheet)?;
        self.paint(&mut svg, view)?;
        self.notes.files.extend(svg.finish(self.turtle())?.map(Note::Oversize));
        Ok(())
    }

    pub fn pdf(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        let (view, sheet) = self.page();
        self.refuse_if_too_long("PDF", view)?;
        let policy = self.policy;
        let check = || policy.check();
        let mut pdf = Pdf::new(out, self.final_stage(view), sheet, &check)?;
        self.paint(&mut pdf, view)?;
        pdf.finish(self.turtle())
    }

    pub fn plot(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        let (view, sheet) = self.page();
        let policy = self.policy;
        let mut plot = Plot::new(view, sheet);
        self.draw_after_clears(view, Fidelity::Exact, &mut plot)?;
        let (lengths, oversize) = plot.write(out, &|| policy.check())?;
        self.notes.files.push(Note::Plot(lengths));
        self.notes.files.extend(oversize.map(Note::Oversize));
        Ok(())
    }

    fn tally(&self) -> Tally {
        self.first.as_ref().expect("the drawing has been measured").tally
    }

    fn page(&mut self) -> (View, Sheet) {
        let framing = self.framing();
        let page = (framing.page_view(), framing.sheet());
        self.notes.overflow = framing.overflow();
        page
    }

    /// The stage as the last clear leaves it.
    fn final_stage(&self, view: View) -> Stage {
        let mut stage = self.stage(view);
        if let Some(color) = self.tally().background {
            stage.clear(color);
        }
        stage
    }

    fn draw_after_clears(&mut self, view: View, fidelity: Fidelity, sink: &mut dyn EventSink) -> Result<(), Error> {
        self.draw(view, fidelity, &mut AfterClears::new(self.tally().clears, sink))
    }

    fn floods(&mut self, view: View, check: Check<'_>) -> Result<FloodLayers, Error> {
        if self.tally().floods == 0 {
            return Ok(FloodLayers::default());
        }
        let mut survey = FloodSurvey::new(self.final_stage(view), check);
        self.draw_after_clears(view, Fidelity::Pixels, &mut survey)?;
        Ok(survey.finish())
    }

    fn paint(&mut self, format: &mut dyn VectorFormat, view: View) -> Result<(), Error> {
        let policy = self.policy;
        let floods = self.floods(view, &|| policy.check())?;
        let stage = self.final_stage(view);
        let has_eraser = self.tally().has_eraser;
        let needs_mask = stage.background.is_none() && has_eraser;
        let passes: &[Pass] = if needs_mask { &[Pass::Mask, Pass::Picture] } else { &[Pass::Picture] };
        for &pass in passes {
            let mut sink = VectorSink::new(format, stage, pass, has_eraser, &floods, self.extras.max_segments)?;
            self.draw_after_clears(view, Fidelity::Vectors, &mut sink)?;
            sink.finish()?;
        }
        Ok(())
    }

    /// Applies `--max-segments` before the first byte.
    fn refuse_if_too_long(&mut self, format: &str, view: View) -> Result<(), Error> {
        let limit = self.extras.max_segments;
        let drawn = self.tally().segments.saturating_add(self.tally().shapes.into());
        if drawn <= limit.into() || limit == u64::MAX || self.extras.partial != Partial::Never {
            return Ok(());
        }
        let mut counter = Counter::visible(view, limit.max(COUNTED_ANYWAY));
        let counted = self.draw_after_clears(view, Fidelity::Vectors, &mut counter);
        if counter.count <= limit {
            return counted;
        }
        let shown = counted.is_ok().then_some(counter.count.into());
        let amount = shown.map_or("too many".to_owned(), grouped);
        let all = exact_count(drawn).map_or("over 2^127".to_owned(), grouped);
        Err(too_many_lines(&format!("the {format} would show {amount} of the {all} segments drawn"), limit, shown))
    }
}
