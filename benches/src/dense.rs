//! Random M2MAs, beside M4RI.

use std::process::Command;

use alma_core::format::{Text, alma};
use alma_core::gf2::Kernel;
use alma_core::words::Alphabet;
use alma_core::{Random, generate, threads};
use plotters::prelude::*;

use crate::host::{Host, query_ratio, root};
use crate::{Result, duration, fastest, heading, m4ri, paper};

/// A kernel is chosen once in a process, and a child's peak memory counts its parent's. So whatever
/// is timed without the host is timed in a child too.
pub const CHILD: &str = "--time";

pub fn time_in_child(job: &str, size: usize) -> Result {
    let seconds = match job {
        "m4ri-hypothesis" => m4ri::seconds(size, 1, 3)?,
        "m4ri-product" => m4ri::seconds(size, 0, 1)?,
        "text" => fastest(3, || {
            Text::read("random.txt".as_ref())
                .and_then(|text| alma::read_m2ma(&text))
                .expect("the host wrote it")
        }),
        _ => {
            threads::set(1);
            let automaton = generate::m2ma(&Alphabet::new(["a", "b"])?, size, &mut Random::new(1));
            let [left, right] = [0, 1].map(|letter| automaton.matrices()[letter].to_dense());
            fastest(10, || left.times(&right))
        }
    };
    println!("{seconds}");
    Ok(())
}

fn time(host: &Host, job: &str, size: usize, kernel: &str) -> Result<f64> {
    let mut child = Command::new(std::env::current_exe()?);
    let output = child
        .args([CHILD, job, &size.to_string()])
        .env("ALMA_KERNEL", kernel)
        .current_dir(host.file("."))
        .output()?;
    String::from_utf8(output.stdout)?
        .trim()
        .parse()
        .map_err(|_| String::from_utf8_lossy(&output.stderr).into())
}

pub fn whole_process(host: &Host) -> Result {
    heading(
        "Dimension | Kernel | Threads | Time | M4RI | Ratio | Against one thread | Peak memory | Queries ÷ k·d²",
    );
    for dimension in [4000, 10_000] {
        let (learn, yardstick) =
            (host.random_m2ma(dimension)?, time(host, "m4ri-hypothesis", dimension, "")?);
        let queries = query_ratio(&host.report(&learn)?);
        let single = Kernel::available().take(1).map(|kernel| (kernel, 1));
        let mut alone = None;
        for (kernel, threads) in single.chain(Kernel::available().map(|kernel| (kernel, 0))) {
            let cost = host.best(3, &format!("{learn} -d --threads {threads}"), kernel.name())?;
            let (first, seconds) = *alone.get_or_insert((kernel, cost.seconds));
            let gain = if kernel == first { format!("{:.2}", seconds / cost.seconds) } else { String::new() };
            println!(
                "| {dimension} | {} | {} | {} | {} | {:.2} | {gain} | {} MB | {queries:.2} |",
                kernel.name(),
                if threads == 0 { "all" } else { "1" },
                duration(cost.seconds),
                duration(yardstick),
                cost.seconds / yardstick,
                cost.megabytes
            );
        }
    }
    Ok(())
}

pub fn product(host: &Host) -> Result {
    let yardstick = time(host, "m4ri-product", 4096, "")?;
    heading("Kernel | 4,096 × 4,096 product, one thread | Times as fast as M4RI");
    println!("| M4RI | {} | 1 |", duration(yardstick));
    for kernel in Kernel::available().map(Kernel::name) {
        let seconds = time(host, "product", 4096, kernel)?;
        println!("| {kernel} | {} | {:.1} |", duration(seconds), yardstick / seconds);
    }
    Ok(())
}

pub fn text_format(host: &Host) -> Result {
    host.run("generate m2ma --dimension 4000 --letters 3 --output random.txt", "")?;
    let megabytes = host.file("random.txt").metadata()?.len() as f64 / 1e6;
    heading("File | Read and parsed at");
    println!("| {megabytes:.0} MB | {:.0} MB/s |", megabytes / time(host, "text", 0, "")?);
    Ok(())
}

/// Rewrites the picture in `docs/performance.md`.
pub fn plot(host: &Host) -> Result {
    let (mut ours, mut yardstick) = (Vec::new(), Vec::new());
    for dimension in [10, 30, 100, 300, 1000, 2000, 4000, 10_000, 20_000] {
        ours.push((
            dimension as f64,
            host.best(3, &format!("{} -d", host.random_m2ma(dimension)?), "")?.seconds,
        ));
        if (1000..=10_000).contains(&dimension) {
            yardstick.push((dimension as f64, time(host, "m4ri-hypothesis", dimension, "")?));
        }
    }
    let path = root().join("docs/performance.svg");
    let area = SVGBackend::new(&path, (760, 460)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut builder = ChartBuilder::on(&area);
    builder.margin(20).x_label_area_size(48).y_label_area_size(76);
    let mut chart = builder.build_cartesian_2d((8.0..30_000.0).log_scale(), (0.001..5000.0).log_scale())?;
    let plain = |value: &f64| format!("{}", (value * 1000.0).round() / 1000.0);
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("dimension of a random three-letter M2MA").y_desc("seconds").label_style(("sans-serif", 17));
    mesh.x_label_formatter(&plain).y_label_formatter(&plain).light_line_style(TRANSPARENT).draw()?;
    for (name, colour, points) in [
        (
            "ALMA, from its paper's Table 1",
            RGBColor(200, 90, 20),
            paper::TABLE_1.map(|(d, seconds)| (d as f64, seconds)).to_vec(),
        ),
        ("M4RI: one inversion, three products", RGBColor(130, 130, 130), yardstick),
        ("alma-host, the whole process", RGBColor(20, 84, 160), ours),
    ] {
        let line =
            chart.draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3))?;
        line.label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2)));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperRight)
        .label_font(("sans-serif", 17))
        .background_style(WHITE)
        .draw()?;
    println!("\nWrote docs/performance.svg.");
    Ok(area.present()?)
}
