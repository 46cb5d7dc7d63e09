//! The statistics of a list of sizes.

pub struct Summary {
    pub count: usize,
    pub mean: f64,
    pub median: f64,
    pub deviation: f64,
    pub minimum: u64,
    pub maximum: u64,
}

impl Summary {
    /// Takes values with their weights. With equal weights, these are the usual sample statistics.
    pub fn of(mut values: Vec<(u64, f64)>) -> Self {
        values.sort_by_key(|(value, _)| *value);
        let sum = |term: &dyn Fn(f64, f64) -> f64| {
            values.iter().map(|&(value, weight)| term(value as f64, weight)).sum::<f64>()
        };
        let total = sum(&|_, weight| weight);
        let mean = sum(&|value, weight| weight * value) / total;
        let freedom = total - sum(&|_, weight| weight * weight) / total;
        let deviation = if values.len() > 1 {
            (sum(&|value, weight| weight * (value - mean).powi(2)) / freedom).sqrt()
        } else {
            0.0
        };
        // The median lies midway between the value at which the running weight reaches half of the total and the
        // one at which it exceeds half. The margin of 1e-10 absorbs rounding in the sums.
        let quantile = |share: f64| {
            let mut so_far = 0.0;
            let is_past = |(_, weight): &&(u64, f64)| {
                so_far += weight;
                so_far > share * total
            };
            values.iter().find(is_past).map_or(0.0, |(value, _)| *value as f64)
        };
        let median = (quantile(0.5 - 1e-10) + quantile(0.5 + 1e-10)) / 2.0;
        Self {
            count: values.len(),
            mean,
            median,
            deviation,
            minimum: values[0].0,
            maximum: values[values.len() - 1].0,
        }
    }
}
