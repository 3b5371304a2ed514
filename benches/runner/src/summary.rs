//! Reduces the samples of a row to medians.

use crate::measure::Sample;
use crate::row::Row;

/// The median of some values, and their range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub low: f64,
    pub median: f64,
    pub high: f64,
}

impl Spread {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut values: Vec<_> = values.collect();
        values.sort_by(f64::total_cmp);
        let last = values.len() - 1;
        let median = values[last / 2].midpoint(values[last.div_ceil(2)]);
        Self { low: values[0], median, high: values[last] }
    }
}

/// Time or memory, beside one peer.
pub struct Ratio {
    /// Of ours to the peer's, within each round.
    pub spread: Spread,
    pub ours: f64,
    pub peer: f64,
    pub target: Option<f64>,
}

impl Ratio {
    fn new(ours: &[Sample], peer: &[Sample], read: fn(&Sample) -> f64) -> Self {
        Self {
            spread: Spread::of(ours.iter().zip(peer).map(|(ours, peer)| read(ours) / read(peer))),
            ours: Spread::of(ours.iter().map(read)).median,
            peer: Spread::of(peer.iter().map(read)).median,
            target: None,
        }
    }

    pub fn misses_target(&self) -> bool {
        self.target.is_some_and(|target| self.spread.median > target)
    }
}

pub struct Comparison {
    pub peer: String,
    pub time: Ratio,
    pub memory: Ratio,
}

pub struct Figure {
    pub program: String,
    pub name: String,
    pub spread: Spread,
}

pub struct Summary {
    pub row: String,
    pub comparisons: Vec<Comparison>,
    pub figures: Vec<Figure>,
}

impl Summary {
    pub fn new(row: &Row, samples: &[Vec<Sample>]) -> Self {
        let mut comparisons: Vec<_> = (row.peers.iter().zip(&samples[1..]))
            .map(|(peer, theirs)| Comparison {
                peer: peer.name.clone(),
                time: Ratio::new(&samples[0], theirs, |sample| sample.seconds),
                memory: Ratio::new(&samples[0], theirs, |sample| sample.peak_megabytes),
            })
            .collect();
        let bar = (comparisons.iter_mut().zip(&row.peers))
            .filter_map(|(comparison, peer)| peer.sets_the_bar.then_some(comparison))
            .min_by(|a, b| a.time.peer.total_cmp(&b.time.peer));
        if let Some(bar) = bar {
            (bar.time.target, bar.memory.target) = (row.time_target, row.memory_target);
        }

        let mut figures = Vec::new();
        for ((program, _), samples) in row.programs().zip(samples) {
            for (name, _) in &samples[0].figures {
                let all = samples.iter().flat_map(|sample| &sample.figures);
                let spread = Spread::of(all.filter(|found| found.0 == *name).map(|found| found.1));
                figures.push(Figure { program: program.into(), name: name.clone(), spread });
            }
        }
        Self { row: row.name.clone(), comparisons, figures }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Program;

    #[test]
    fn ratios_are_paired_and_the_fastest_peer_sets_the_bar() {
        let program = || Program::rust("none", "none");
        let row = Row::new("row", program()).peer("slow", program()).peer("fast", program());
        let row = row.for_scale("fastest", program()).time_at_most(0.5);
        let samples = [[1., 8., 3., 6.], [9.; 4], [4., 8., 6., 8.], [1.; 4]]
            .map(|times| times.map(|seconds| Sample { seconds, ..Sample::default() }).to_vec());

        let comparisons = Summary::new(&row, &samples).comparisons;
        assert_eq!(comparisons[1].time.spread, Spread { low: 0.25, median: 0.625, high: 1.0 });
        let missed: Vec<_> = comparisons.iter().map(|each| each.time.misses_target()).collect();
        assert_eq!(missed, [false, true, false]);
    }
}
