//! Runs each benchmark beside its peers, and reports the ratios. `docs/benchmarks.md` has the
//! method, and says how to add a row.

mod chart;
mod measure;
mod program;
mod report;
mod row;
mod rows;
mod summary;

use lexopt::prelude::*;
use program::Builder;
use row::Row;
use std::path::PathBuf;
use std::process::ExitCode;
use summary::Summary;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "\
Usage: cargo run --release --manifest-path benches/Cargo.toml -- [OPTIONS] [FILTER]...

Runs the rows whose name contains any FILTER, or all of them.

  -r, --rounds N      How often to run each program [default: 5]
      --without PEER  Leave a peer out; may be repeated
      --chart PATH    Where to draw the chart [default: benches/target/chart.svg]
      --build-only    Build the programs and print their commands
      --list          Print the names of the rows
  -h, --help          Print this";

struct Options {
    filters: Vec<String>,
    without: Vec<String>,
    rounds: usize,
    chart: PathBuf,
    build_only: bool,
    list: bool,
}

impl Options {
    /// `None` after `--help`.
    fn parse() -> Result<Option<Self>> {
        let mut options = Self {
            filters: Vec::new(),
            without: Vec::new(),
            rounds: 5,
            chart: program::output("chart.svg"),
            build_only: false,
            list: false,
        };
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Short('r') | Long("rounds") => options.rounds = parser.value()?.parse()?,
                Long("without") => options.without.push(parser.value()?.string()?),
                Long("chart") => options.chart = parser.value()?.into(),
                Long("build-only") => options.build_only = true,
                Long("list") => options.list = true,
                Short('h') | Long("help") => return Ok(None),
                Value(filter) => options.filters.push(filter.string()?),
                _ => return Err(format!("{}; try --help", argument.unexpected()).into()),
            }
        }
        if options.rounds == 0 {
            return Err("--rounds must be at least 1".into());
        }
        Ok(Some(options))
    }

    fn select(&self, mut rows: Vec<Row>) -> Result<Vec<Row>> {
        let matches = |row: &Row, filter: &String| row.name.contains(filter);
        if let Some(filter) = self.filters.iter().find(|f| !rows.iter().any(|r| matches(r, f))) {
            return Err(format!("no row's name contains `{filter}`; try --list").into());
        }
        let peers: Vec<_> = rows.iter().flat_map(|row| &row.peers).map(|peer| &peer.name).collect();
        if let Some(name) = self.without.iter().find(|name| !peers.contains(name)) {
            return Err(format!("no peer is called `{name}`; try --list").into());
        }
        rows.retain(|row| self.filters.is_empty() || self.filters.iter().any(|f| matches(row, f)));
        rows.iter_mut().for_each(|row| row.leave_out(&self.without));
        Ok(rows)
    }
}

fn run(options: &Options) -> Result<()> {
    let rows = options.select(rows::all())?;
    if options.list {
        for row in &rows {
            let peers: Vec<_> = row.peers.iter().map(|peer| peer.name.as_str()).collect();
            println!("{:36} {}", row.name, peers.join(", "));
        }
        return Ok(());
    }

    // One broken row, such as one whose peer is not installed, does not cost the others.
    let mut failed = Vec::new();
    let mut fail = |row: &Row, error| {
        eprintln!("error: {}: {error}", row.name);
        failed.push(row.name.clone());
    };

    // Everything is built first, so that no compiler runs beside a measurement.
    let mut builder = Builder::default();
    let mut built = Vec::new();
    for row in &rows {
        eprintln!("building {}", row.name);
        match row.programs().map(|(_, program)| builder.build(program)).collect::<Result<Vec<_>>>()
        {
            Ok(executables) => built.push((row, executables)),
            Err(error) => fail(row, error),
        }
    }

    let mut summaries = Vec::new();
    for (index, (row, executables)) in built.iter().enumerate() {
        if options.build_only {
            for ((name, _), executable) in row.programs().zip(executables) {
                println!("{}, {name}: {:?}", row.name, executable.command());
            }
            continue;
        }
        eprintln!("[{}/{}] {}", index + 1, built.len(), row.name);
        match measure::rounds(row, executables, options.rounds) {
            Ok(samples) => summaries.push(Summary::new(row, &samples)),
            Err(error) => fail(row, error),
        }
    }

    print!("{}", report::tables(&summaries));
    if let Some(svg) = chart::svg(&summaries) {
        let path = options.chart.display();
        std::fs::write(&options.chart, svg).map_err(|error| format!("writing {path}: {error}"))?;
        eprintln!("chart: {path}");
    }
    if failed.is_empty() { Ok(()) } else { Err(format!("failed: {}", failed.join(", ")).into()) }
}

fn main() -> ExitCode {
    let outcome = Options::parse().and_then(|options| match options {
        Some(options) => run(&options),
        None => {
            println!("{USAGE}");
            Ok(())
        }
    });
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
