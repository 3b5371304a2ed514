//! Runs the programs of a row in turn, each in a process of its own.

use crate::Result;
use crate::program::Executable;
use crate::row::Row;
use std::io::{self, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{ExitStatus, Stdio};
use std::time::Instant;

/// One run of one program.
#[derive(Clone, Default)]
pub struct Sample {
    pub seconds: f64,
    pub peak_megabytes: f64,
    pub checksum: String,
    pub figures: Vec<(String, f64)>,
}

/// The samples of each program, ours first, by round.
pub fn rounds(row: &Row, executables: &[Executable], rounds: usize) -> Result<Vec<Vec<Sample>>> {
    let names: Vec<_> = row.programs().map(|(name, _)| name).collect();
    let mut samples = vec![Vec::new(); names.len()];
    let mut expected =
        row.checksum.clone().map(|checksum| (checksum, "the row expects".to_owned()));
    for round in 0..rounds {
        eprint!("  round {}/{rounds}:", round + 1);
        // The order rotates, so that no program always runs in the wake of the same other.
        let outcome = (0..names.len()).try_for_each(|turn| -> Result<()> {
            let index = (turn + round) % names.len();
            let name = names[index];
            eprint!("  {name}");
            let sample = run(&executables[index]).map_err(|error| format!("{name}: {error}"))?;
            eprint!(" {:.2} s", sample.seconds);
            let found = &sample.checksum;
            let (checksum, source) =
                expected.get_or_insert_with(|| (found.clone(), format!("{name} printed")));
            if found != checksum {
                return Err(format!("{name} printed `{found}`, but {source} `{checksum}`").into());
            }
            samples[index].push(sample);
            Ok(())
        });
        eprintln!();
        outcome?;
    }
    if expected.is_some_and(|(checksum, _)| checksum.is_empty()) && row.checksum.is_none() {
        return Err("no program printed a checksum; say `.checksum(\"\")` if none can".into());
    }
    Ok(samples)
}

fn run(executable: &Executable) -> Result<Sample> {
    executable.reset()?;
    let start = Instant::now();
    let mut child = executable.command().stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
    let mut printed = Vec::new();
    child.stdout.take().expect("piped").read_to_end(&mut printed)?;
    let (status, peak_bytes) = wait(child.id())?;
    let seconds = start.elapsed().as_secs_f64();
    if !status.success() {
        return Err(format!("ended with {status}").into());
    }

    let mut sample = Sample { seconds, peak_megabytes: peak_bytes / 1e6, ..Sample::default() };
    let printed = String::from_utf8_lossy(&printed);
    let mut checksum = Vec::new();
    for line in printed.lines() {
        match line.strip_prefix("figure ") {
            Some(figure) => {
                let (name, value) = figure.rsplit_once(' ').unwrap_or_default();
                let value = value.parse().map_err(|_| format!("no name and number in `{line}`"))?;
                sample.figures.push((name.to_owned(), value));
            }
            None => checksum.push(line),
        }
    }
    sample.checksum = checksum.join(" ");
    Ok(sample)
}

/// Reaps a child, and returns its peak resident memory, which `std` does not report.
fn wait(child: u32) -> io::Result<(ExitStatus, f64)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals.
    if unsafe { libc::wait4(child as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Ok((ExitStatus::from_raw(status), usage.ru_maxrss as f64 * unit))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{Builder, Program};

    fn shell(script: &'static str) -> Program {
        Program::new(|_| Ok(Executable::new("sh"))).args(["-c", script])
    }

    fn measure(row: &Row) -> Result<Vec<Vec<Sample>>> {
        let built = row.programs().map(|(_, program)| Builder::default().build(program).unwrap());
        rounds(row, &built.collect::<Vec<_>>(), 2)
    }

    #[test]
    fn figures_are_not_part_of_the_checksum() {
        let row = Row::new("row", shell("echo 7; echo figure pause, ms 1.5"));
        let samples = measure(&row.peer("peer", shell("echo 7"))).unwrap();
        assert_eq!(samples[0][1].figures, [("pause, ms".to_owned(), 1.5)]);
        assert_eq!(samples[1].len(), 2);
    }

    #[test]
    fn wrong_work_fails_the_row() {
        let error = |row: Row| measure(&row).err().unwrap().to_string();
        let row = |script| Row::new("row", shell(script));
        assert_eq!(
            error(row("echo 7").peer("peer", shell("echo 8"))),
            "peer printed `8`, but ours printed `7`"
        );
        assert_eq!(error(row("echo 7").checksum(8)), "ours printed `7`, but the row expects `8`");
        assert_eq!(error(row("echo 7; exit 3")), "ours: ended with exit status: 3");
        assert!(error(row("true")).starts_with("no program printed a checksum"));
    }
}
