//! Reads the picture formats back, as a viewer or a plotter would.

use image::{Rgba, RgbaImage};
use resvg::{tiny_skia, usvg};

pub fn render_svg(svg: &[u8]) -> RgbaImage {
    let tree = usvg::Tree::from_data(svg, &usvg::Options::default(), &usvg::Resolvers::default()).unwrap();
    let mut pixmap = tiny_skia::Pixmap::new(tree.size().width() as u32, tree.size().height() as u32).unwrap();
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    RgbaImage::from_fn(pixmap.width(), pixmap.height(), |x, y| {
        let pixel = pixmap.pixel(x, y).unwrap().demultiply();
        Rgba([pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()])
    })
}

/// What a viewer shows after each frame, and for how many hundredths of a second.
pub fn play_gif(gif: &[u8]) -> Vec<(RgbaImage, u32)> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(gif).unwrap();
    let mut screen = RgbaImage::new(decoder.width().into(), decoder.height().into());
    let mut shown = Vec::new();
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let patch = RgbaImage::from_raw(frame.width.into(), frame.height.into(), frame.buffer.to_vec()).unwrap();
        image::imageops::overlay(&mut screen, &patch, frame.left.into(), frame.top.into());
        shown.push((screen.clone(), frame.delay.into()));
        if frame.dispose == gif::DisposalMethod::Background {
            screen.fill(0);
        }
    }
    shown
}

/// One pen's part of a plot.
pub struct Layer {
    pub label: String,
    pub paths: Vec<PlotPath>,
}

pub struct PlotPath {
    /// In millimetres. A closed path has its first point at its end too.
    pub points: Vec<[f64; 2]>,
    pub is_closed: bool,
}

impl Layer {
    pub fn ink(&self) -> f64 {
        let pieces = self.paths.iter().flat_map(|path| path.points.windows(2));
        pieces.map(|piece| (piece[1][0] - piece[0][0]).hypot(piece[1][1] - piece[0][1])).sum()
    }

    /// Left, top, right and bottom.
    pub fn bounds(&self) -> [f64; 4] {
        let along = |axis: usize| self.paths.iter().flat_map(|path| &path.points).map(move |point| point[axis]);
        let [left, top] = [0, 1].map(|axis| along(axis).fold(f64::INFINITY, f64::min));
        let [right, bottom] = [0, 1].map(|axis| along(axis).fold(f64::NEG_INFINITY, f64::max));
        [left, top, right, bottom]
    }
}

pub fn read_plot(svg: &str) -> Vec<Layer> {
    let document = usvg::roxmltree::Document::parse(svg).unwrap();
    let inkscape = "http://www.inkscape.org/namespaces/inkscape";
    let layer = |group: usvg::roxmltree::Node<'_, '_>| {
        assert_eq!(group.attribute((inkscape, "groupmode")), Some("layer"));
        let paths = group.children().filter(|node| node.is_element());
        Layer {
            label: group.attribute((inkscape, "label")).unwrap().to_owned(),
            paths: paths.map(|path| read_path(path.attribute("d").unwrap())).collect(),
        }
    };
    document.root_element().children().filter(|node| node.is_element()).map(layer).collect()
}

fn read_path(data: &str) -> PlotPath {
    let is_closed = data.ends_with('Z');
    let point = |text: &str| <[&str; 2]>::from(text.split_once(' ').unwrap()).map(|number| number.parse().unwrap());
    let mut points: Vec<_> = data.strip_prefix('M').unwrap().trim_end_matches('Z').split('L').map(point).collect();
    if is_closed {
        points.push(points[0]);
    }
    PlotPath { points, is_closed }
}

/// A PDF as text, with its streams unpacked. Its table of objects must be right.
pub fn read_pdf(pdf: &[u8]) -> String {
    // One character for each byte, so that offsets stay true.
    let text: String = pdf.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { '?' }).collect();
    let table: usize = text.rsplit_once("startxref\n").unwrap().1.strip_suffix("\n%%EOF\n").unwrap().parse().unwrap();
    let entries = text[table..].strip_prefix("xref\n").unwrap().lines().skip(2).take_while(|&line| line != "trailer");
    let mut starts = vec![table];
    for (entry, number) in entries.zip(1..) {
        let start: usize = entry[..10].parse().unwrap();
        assert!(text[start..].starts_with(&format!("{number} 0 obj")));
        starts.push(start);
    }
    starts.sort();
    let mut plain = String::new();
    for object in starts.windows(2).map(|pair| pair[0]..pair[1]) {
        match text[object.clone()].split_once("\nstream\n") {
            Some((head, _)) if head.contains("/FlateDecode") => {
                let packed = &pdf[object][head.len() + "\nstream\n".len()..];
                plain += head;
                plain += &String::from_utf8_lossy(&miniz_oxide::inflate::decompress_to_vec_zlib(packed).unwrap());
            }
            _ => plain += &text[object],
        }
    }
    plain
}
