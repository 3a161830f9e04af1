//! The log-log plot of `proth compare`, as SVG.

use std::io::{self, Write};

const WIDTH: f64 = 800.0;
const HEIGHT: f64 = 520.0;
const LEFT: f64 = 80.0;
const RIGHT: f64 = WIDTH - 45.0;
const TOP: f64 = 75.0;
const BOTTOM: f64 = HEIGHT - 60.0;
/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 4] = ["#cc79a7", "#e69f00", "#009e73", "#0072b2"];

pub struct Series {
    pub name: &'static str,
    /// Digits and seconds.
    pub points: Vec<(f64, f64)>,
}

/// A logarithmic axis that runs over whole powers of ten.
struct Axis {
    powers: std::ops::RangeInclusive<i32>,
    from: f64,
    to: f64,
}

impl Axis {
    fn new(values: impl Iterator<Item = f64> + Clone, from: f64, to: f64) -> Self {
        let powers = values.map(|value| value.max(1e-10).log10());
        let low = powers.clone().fold(f64::MAX, f64::min).floor() as i32;
        let high = powers.fold(f64::MIN, f64::max).ceil() as i32;
        Axis { powers: low..=high.max(low + 1), from, to }
    }

    fn place(&self, power: f64) -> f64 {
        let (low, high) = (f64::from(*self.powers.start()), f64::from(*self.powers.end()));
        self.from + (power.max(low) - low) / (high - low) * (self.to - self.from)
    }
}

pub fn write(out: &mut impl Write, subtitle: &str, series: &[Series]) -> io::Result<()> {
    let points = series.iter().flat_map(|series| &series.points);
    let x = Axis::new(points.clone().map(|point| point.0), LEFT, RIGHT);
    let y = Axis::new(points.map(|point| point.1), BOTTOM, TOP);
    let (centre, caption) = ((LEFT + RIGHT) / 2.0, HEIGHT - 16.0);
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}"
 font-family="sans-serif" font-size="13" fill="#222">
<title>Time of one product</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="{LEFT}" y="32" font-size="18" font-weight="bold">Time of one product (lower is better)</text>
<text x="{LEFT}" y="54" fill="#555">{subtitle}</text>
<text x="{centre}" y="{caption}" text-anchor="middle">Decimal digits in each factor</text>"##
    )?;
    for power in x.powers.clone() {
        let (at, label) = (x.place(power.into()), digits_label(power));
        writeln!(out, r##"<path d="M{at:.1} {TOP}V{BOTTOM}" stroke="#ddd"/>"##)?;
        writeln!(out, r#"<text x="{at:.1}" y="{}" text-anchor="middle">{label}</text>"#, BOTTOM + 20.0)?;
    }
    for power in y.powers.clone() {
        let (at, label) = (y.place(power.into()), time_label(power));
        writeln!(out, r##"<path d="M{LEFT} {at:.1}H{RIGHT}" stroke="#ddd"/>"##)?;
        writeln!(out, r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#, LEFT - 8.0, at + 4.0)?;
    }

    // Every curve rises to the right, which leaves the upper left corner to the legend.
    let (left, top) = (LEFT + 12.0, TOP + 12.0);
    writeln!(out, r##"<rect x="{left}" y="{top}" width="200" height="96" fill="#fff" stroke="#ccc"/>"##)?;
    for (index, (series, colour)) in series.iter().zip(COLOURS).enumerate() {
        let places = series.points.iter().map(|&(digits, seconds)| (x.place(digits.log10()), y.place(seconds.log10())));
        let line: Vec<String> = places.clone().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        writeln!(out, r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="2"/>"#, line.join(" "))?;
        for (x, y) in places {
            writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#)?;
        }
        let row = top + 18.0 + 20.0 * index as f64;
        writeln!(out, r#"<path d="M{} {row}h24" stroke="{colour}" stroke-width="3"/>"#, left + 10.0)?;
        writeln!(out, r#"<text x="{}" y="{}">{}</text>"#, left + 42.0, row + 4.0, series.name)?;
    }
    writeln!(out, "</svg>")
}

fn digits_label(power: i32) -> String {
    format!("{}{}", 10u32.pow(power as u32 % 3), ["", "k", "M", "G"][power as usize / 3])
}

fn time_label(power: i32) -> String {
    let (scale, unit) =
        [(0, "s"), (-3, "ms"), (-6, "µs")].into_iter().find(|unit| power >= unit.0).unwrap_or((-9, "ns"));
    format!("{} {unit}", 10f64.powi(power - scale))
}
