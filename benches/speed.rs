//! Benchmarks of the library: compiling, running, folding and rasterizing.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use image::{Rgba, RgbaImage};
use imageproc::drawing::draw_antialiased_line_segment_mut;
use imageproc::pixelops::interpolate;
use leona::{Bounds, Language, Options, Point, Program, Segment, Sink};

/// A nest is also stepped if it has no more passes than this.
const STEPPABLE: f64 = 1e8;

fn leona(source: &str) -> Program {
    Program::compile(Language::Leona, "bench", source).expect("the source is valid")
}

/// The programs in one folder of `benches/programs`, by name.
fn programs(folder: &str) -> Vec<(String, Program)> {
    let entries = std::fs::read_dir(format!("benches/programs/{folder}")).expect("the folder exists");
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let compile = |path: std::path::PathBuf| {
        let name = path.file_stem()?.to_str()?;
        let language = path.extension()?.to_str()?.parse().ok()?;
        Some((
            name.to_owned(),
            Program::compile(language, name, std::fs::read(&path).ok()?).expect("the source is valid"),
        ))
    };
    paths.into_iter().filter_map(compile).collect()
}

fn stepped() -> Options {
    let mut options = Options::default();
    options.fold = false;
    options
}

fn compiling(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("compile");
    let flat = |megabytes: usize| "DOWN. FORW 100. LEFT 91. COLOR #FF8800. BACK 25.\n".repeat(20_000 * megabytes);
    for (name, source) in
        [("flat 1 MB", flat(1)), ("flat 10 MB", flat(10)), ("a million deep", "REP 2 ".repeat(1_000_000) + "UP.")]
    {
        group.throughput(Throughput::Bytes(source.len() as u64));
        group.bench_function(name, |bencher| bencher.iter(|| leona(&source).save()));
    }
}

fn workloads(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("vm");
    group.sampling_mode(SamplingMode::Flat);
    for (name, program) in programs("vm") {
        group.bench_function(name, |bencher| bencher.iter(|| program.measure(&stepped())));
    }
}

/// Each level moves and turns, so that no two merge.
fn nests(criterion: &mut Criterion) {
    let by_depth = [1, 2, 4, 8, 16, 32, 64].map(|depth| ("by depth", depth as u64, depth, 10));
    let by_count = [10, 100, 1_000, 1_000_000, 1_000_000_000].map(|count| ("by count", count, 3, count));
    for (axis, size, depth, count) in by_depth.into_iter().chain(by_count) {
        let level =
            |body: String, level: i32| format!("REP {count} \"{body} FORW {}. LEFT {}.\"", 3 + level, 7 + 4 * level);
        let program = leona(&format!("DOWN. {}", (0..depth).fold(String::new(), level)));
        let mut group = criterion.benchmark_group(format!("nest {axis}"));
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function(BenchmarkId::new("folded", size), |bencher| {
            bencher.iter(|| program.measure(&Options::default()))
        });
        if (count as f64).powi(depth) <= STEPPABLE {
            group.bench_function(BenchmarkId::new("stepped", size), |bencher| {
                bencher.iter(|| program.measure(&stepped()))
            });
        }
    }
    let mut group = criterion.benchmark_group("folded picture");
    group.sampling_mode(SamplingMode::Flat);
    for (name, program) in programs("fold") {
        group.bench_function(name, |bencher| bencher.iter(|| program.render(&Options::default())));
    }
}

struct Keep(Vec<Segment>);

impl Sink for Keep {
    fn segment(&mut self, segment: &Segment) -> std::io::Result<()> {
        self.0.push(*segment);
        Ok(())
    }
}

/// The baseline is given its segments, and draws them one pixel wide with whole-pixel ends. Leona also runs the program.
fn rasterizing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("raster");
    group.sampling_mode(SamplingMode::Flat);
    for (name, program) in programs("raster") {
        let mut options = stepped();
        let mut kept = Keep(Vec::new());
        let Bounds { min, max } =
            program.run(&mut kept, &options).ok().and_then(|it| it.bounds).expect("the program draws");
        let side = (max.x - min.x).max(max.y - min.y);
        options.view = Some(Bounds::new(min, min + Point::new(side, side)));
        for width in [1.0, 6.0] {
            options.line_width = Some(width);
            group.bench_function(format!("{name}/leona {width} px"), |bencher| {
                bencher.iter(|| program.render(&options))
            });
        }
        let pixel =
            |point: Point| (((point.x - min.x) / side * 1023.0) as i32, ((point.y - min.y) / side * 1023.0) as i32);
        group.bench_function(format!("{name}/imageproc"), |bencher| {
            bencher.iter(|| {
                let mut image = RgbaImage::from_pixel(1024, 1024, Rgba([255; 4]));
                for segment in &kept.0 {
                    let color = Rgba([segment.color().r, segment.color().g, segment.color().b, 255]);
                    draw_antialiased_line_segment_mut(
                        &mut image,
                        pixel(segment.start()),
                        pixel(segment.end()),
                        color,
                        interpolate,
                    );
                }
                black_box(image)
            });
        });
    }
}

fn main() {
    let quick = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    let mut criterion = quick.configure_from_args();
    for group in [compiling, workloads, nests, rasterizing] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
