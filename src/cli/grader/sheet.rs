//! The HTML sheet: one file, with a card for the model and for each submission. It has no script, and loads nothing.

use std::fmt::Write as _;
use std::io::{self, Write};

use image::RgbaImage;

use super::protocol::Exhibits;
use super::reports::{Row, counts, total};
use crate::bytecode::MAGIC;
use crate::diagnostic::{Error, printable};
use crate::export::write_png;
use crate::grade::{Aspect, Criteria, Pictures, Tolerance};
use crate::source::Source;

/// Twice the size that pictures are shown at, for sharp screens and for paper.
pub(super) const PICTURE_SIDE: u32 = 400;
/// How much a card shows of a source, or of what was printed.
const MOST_LINES: usize = 300;
const MOST_BYTES: usize = 16 << 10;

const STYLE: &str = include_str!("sheet.css");
const LEGEND: &str = "<p class=\"legend\"><span class=\"matched\">as in the model</span> \
    <span class=\"missing\">missing</span> <span class=\"extra\">extra</span> \
    <span class=\"miscolored\">in another colour</span></p>";

/// The model, as the sheet shows it.
pub(super) struct ModelCard<'a> {
    pub file: &'a str,
    pub source: Option<String>,
    pub exhibits: Exhibits,
    pub criteria: &'a Criteria,
}

pub(super) fn exhibits(Pictures { drawing, overlay, printed }: Pictures) -> Result<Exhibits, Error> {
    let png = |image: Option<RgbaImage>| {
        let mut png = Vec::new();
        image.map_or(Ok(()), |image| write_png(&image, &mut png, || Ok::<(), Error>(()))).map(|()| png)
    };
    Ok(Exhibits { drawing_png: png(drawing)?, overlay_png: png(overlay)?, printed: excerpt(&printed) })
}

/// The start of a file's text, unless it is bytecode or other binary data.
pub(super) fn source_excerpt(name: &str, contents: &[u8]) -> Option<String> {
    let text = (!contents.starts_with(&MAGIC)).then(|| excerpt(&Source::decode(name, contents).text));
    text.filter(|text| !text.contains('\0'))
}

fn excerpt(text: &str) -> String {
    let text = text.trim_end();
    let start = &text[..text.floor_char_boundary(MOST_BYTES)];
    let length = start.split_inclusive('\n').take(MOST_LINES).map(str::len).sum();
    if length < text.len() { format!("{}… (the rest is left out)", &text[..length]) } else { text.to_owned() }
}

pub(super) fn write_sheet(out: &mut dyn Write, model: &ModelCard<'_>, rows: &[Row]) -> io::Result<()> {
    let title = escaped(&format!("{}: {}", model.file, total(rows)));
    writeln!(out, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width\">")?;
    let policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
    writeln!(out, "<meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">")?;
    writeln!(out, "<title>{title}</title>\n<style>\n{STYLE}")?;
    for name in counts(rows).map(|(verdict, _)| verdict.name()) {
        writeln!(out, "#{name}:not(:checked) ~ main .{name} {{ display: none; }}")?;
    }
    writeln!(out, "</style>\n<h1>{title}</h1>")?;
    for (name, count) in counts(rows).map(|(verdict, count)| (verdict.name(), count)) {
        write!(out, "<input type=\"checkbox\" id=\"{name}\" checked>")?;
        writeln!(out, "<label for=\"{name}\" class=\"{name}\">{name} ({count})</label>")?;
    }
    writeln!(out, "{LEGEND}\n<main>")?;
    write_card(out, "model", model.file, &terms(model.criteria), &model.exhibits, model.source.as_deref())?;
    for row in rows {
        let grade = row.grade();
        write_card(out, grade.verdict.name(), &row.file, &grade.why, &row.assessment.exhibits, row.source.as_deref())?;
    }
    writeln!(out, "</main>\n</html>")
}

fn terms(criteria: &Criteria) -> String {
    let tolerance = match criteria.tolerance {
        Tolerance::Units(units) => format!("a distance of {units}"),
        Tolerance::Percent(percent) => format!("{percent}% of its diagonal"),
    };
    let ignored = Aspect::ALL.into_iter().filter(|aspect| criteria.ignore.contains(aspect));
    match ignored.map(Aspect::name).collect::<Vec<_>>().join(", ") {
        names if names.is_empty() => format!("compared within {tolerance}"),
        names => format!("compared within {tolerance}, ignoring {names}"),
    }
}

fn write_card(
    out: &mut dyn Write,
    kind: &str,
    file: &str,
    why: &str,
    exhibits: &Exhibits,
    source: Option<&str>,
) -> io::Result<()> {
    writeln!(out, "<article class=\"{kind}\">\n<h2><span>{kind}</span> <bdi>{}</bdi></h2>", escaped(file))?;
    writeln!(out, "<p>{}</p>\n<div class=\"pictures\">", escaped(why))?;
    for (png, caption) in [(&exhibits.drawing_png, "Drawn"), (&exhibits.overlay_png, "Over the model")] {
        if !png.is_empty() {
            let image = format!("<img alt=\"\" src=\"data:image/png;base64,{}\">", base64(png));
            writeln!(out, "<figure>{image}<figcaption>{caption}</figcaption></figure>")?;
        }
    }
    writeln!(out, "</div>")?;
    for (text, heading) in [(&*exhibits.printed, "Printed"), (source.unwrap_or_default(), "Source")] {
        if !text.is_empty() {
            let lines = text.lines().fold(String::new(), |mut lines, line| {
                _ = writeln!(lines, "<span>{}</span>", escaped(line));
                lines
            });
            writeln!(out, "<h3>{heading}</h3><pre tabindex=\"0\">{lines}</pre>")?;
        }
    }
    writeln!(out, "</article>")
}

fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut text = String::new();
    for group in bytes.chunks(3) {
        let byte = |index: usize| group.get(index).copied().map_or(0, usize::from);
        let bits = byte(0) << 16 | byte(1) << 8 | byte(2);
        let digit = |index: usize| char::from(DIGITS[bits >> (18 - 6 * index) & 63]);
        text.extend((0..4).map(|index| if index <= group.len() { digit(index) } else { '=' }));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn base64_is_that_of_rfc_4648() {
        let texts = ["", "f", "fo", "foo", "foob"].map(|text| base64(text.as_bytes()));
        assert_eq!(texts, ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg=="]);
        assert_eq!(base64(&[0xFB, 0xFF, 0xFE]), "+//+");
    }
}
