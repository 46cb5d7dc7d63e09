//! The plot of `stats`.

use std::collections::BTreeMap;

use plotters::prelude::*;

use super::summary::Summary;

const SERIES: [(&str, RGBColor); 2] =
    [("M2MA dimension", RGBColor(20, 84, 160)), ("DFA states", RGBColor(200, 90, 20))];

/// Takes the summaries by automaton size and series.
pub fn sizes(summaries: &BTreeMap<(u64, usize), Summary>) -> Result<String, Box<dyn std::error::Error>> {
    let (first, last) =
        summaries.keys().next().zip(summaries.keys().last()).ok_or("there are no sizes to plot")?;
    let highest = summaries.values().map(|summary| summary.maximum).max().unwrap_or(1).max(5) as f64;
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (760, 480)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption("Minimal sizes: mean, and range", ("sans-serif", 22))
            .margin(16)
            .x_label_area_size(44)
            .y_label_area_size(64)
            .build_cartesian_2d(
                first.0 as f64 - 0.6..last.0 as f64 + 0.6,
                (0.9..highest * 1.5).log_scale(),
            )?;
        let whole = |value: &f64| if value.fract() == 0.0 { format!("{value}") } else { String::new() };
        chart
            .configure_mesh()
            .x_desc("states of the automaton")
            .y_desc("size")
            .label_style(("sans-serif", 16))
            .x_labels(12)
            .x_label_formatter(&whole)
            .y_label_formatter(&whole)
            .light_line_style(TRANSPARENT)
            .draw()?;
        for (series, (name, colour)) in SERIES.into_iter().enumerate() {
            // Side by side, so that the two ranges do not hide each other.
            let shift = (series as f64 - 0.5) * 0.08;
            let own: Vec<_> = summaries
                .iter()
                .filter(|(key, _)| key.1 == series)
                .map(|(key, summary)| (key.0 as f64 + shift, summary))
                .collect();
            if own.is_empty() {
                continue;
            }
            let range = |&(x, summary): &(f64, &Summary)| {
                [summary.minimum, summary.maximum].map(|size| (x, size.max(1) as f64))
            };
            chart.draw_series(own.iter().map(|point| PathElement::new(range(point), colour.mix(0.6))))?;
            let means = LineSeries::new(
                own.iter().map(|(x, summary)| (*x, summary.mean.max(1.0))),
                colour.filled().stroke_width(2),
            );
            let swatch = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2));
            chart.draw_series(means.point_size(3))?.label(name).legend(swatch);
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .label_font(("sans-serif", 16))
            .background_style(WHITE)
            .draw()?;
        area.present()?;
    }
    Ok(svg)
}
