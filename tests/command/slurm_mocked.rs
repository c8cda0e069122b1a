//! `run --slurm` against stand-ins for `sbatch` and `squeue`.

use std::fs;
use std::path::Path;

use crate::desk::{Desk, Ran, SUBGOAL, assert_has};

/// Notes its arguments in `calls`, and its job in `queue`.
const SBATCH: &str = r#"
echo "$*" >> "$HERE/calls"
case "$*" in *--array=1-5000*)
    echo 'sbatch: error: Batch job submission failed: Invalid job array specification' >&2
    exit 1
esac
echo >> "$HERE/count"; id=$((40 + $(wc -l < "$HERE/count")))
echo $id >> "$HERE/queue"
case " $* " in
    *" --quiet "* | *" -Q "* | *" -HQ "*) ;;
    *" --clusters="*) echo Welcome; echo "$id;south" ;;
    *) echo $id ;;
esac"#;

const SQUEUE: &str = r#"
echo "$*" > "$HERE/asked"
[ -n "$SQUEUE_PARTITION" ] || cat "$HERE/queue""#;

fn cluster() -> Desk {
    let desk = Desk::with_problem();
    desk.add_problem("b", 4);
    desk.script("bin/sbatch", SBATCH);
    desk.script("bin/squeue", SQUEUE);
    desk
}

fn submit_with(desk: &Desk, program: &Path, line: &str) -> Ran {
    let path = format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap());
    let mut command = desk.program(program.to_str().unwrap());
    command.args(format!("run a.map b.map -e sg --out out {line}").split(' '));
    Ran::of(command.env("PATH", path).env("SQUEUE_PARTITION", "other"))
}

fn submit(desk: &Desk, line: &str) -> Ran {
    submit_with(desk, Path::new(SUBGOAL), line)
}

fn run_job(desk: &Desk, name: &str, task: &str) -> Ran {
    let script = format!("out/slurm/{name}.sh");
    Ran::of(desk.program("sh").arg(script).env("SLURM_ARRAY_TASK_ID", task)).ends(0)
}

fn calls(desk: &Desk) -> Vec<String> {
    desk.text("calls").lines().map(str::to_owned).collect()
}

#[test]
fn jobs_run_the_build_that_was_submitted() {
    let desk = cluster();
    Ran::of(desk.program("cp").args([SUBGOAL, "live"])).ends(0);
    submit_with(&desk, &desk.path("live"), "--slurm 2").ends(0);
    run_job(&desk, "shard", "1");
    desk.script("live", "exit 9");
    run_job(&desk, "shard", "2");
    assert!(!run_job(&desk, "merge", "").stderr.contains("different builds"));
    assert_eq!(desk.table("out/summary.csv").len(), 2);

    desk.put("queue", "");
    submit_with(&desk, &desk.path("out/slurm/subgoal"), "--slurm 2").ends(0);
    run_job(&desk, "shard", "1").says(&["resuming"]);
}

#[test]
fn an_executable_rebuilt_between_shards_is_reported() {
    let desk = cluster();
    desk.mock("mock", "none", "true");
    submit(&desk, "-e exec:mock --slurm 2").ends(0);
    run_job(&desk, "shard", "1");
    desk.mock("mock", "none", "false");
    run_job(&desk, "shard", "2");
    run_job(&desk, "merge", "").says(&["ran different builds"]);
    submit(&desk, "-e exec:mock --slurm 2").ends(2).says(&["begun with another build"]);
}

#[test]
fn a_quiet_sbatch_still_gets_its_merge() {
    for option in ["--quiet", "-Q"] {
        let desk = cluster();
        let said = submit(&desk, &format!("--slurm 2 -- {option} --time=5")).ends(0).stdout;
        assert_eq!(said, "job 41 runs 2 shards\njob 42 then writes out/report.html\n");
        assert_has(&calls(&desk)[1], "--time=5 --dependency=afterany:41");
    }
    submit(&cluster(), "--slurm 2 -- -HQ").ends(2).says(&["took the shard job but printed no id"]);
}

#[test]
fn waiting_jobs_are_not_submitted_again() {
    let desk = cluster();
    submit(&desk, "--slurm 2").ends(0);
    submit(&desk, "--slurm 2").ends(2).says(&["job 41 is still queued"]);
    desk.put("queue", "42\n410\n");
    submit(&desk, "--slurm 2").ends(2).says(&["job 42 is still queued"]);
    fs::remove_file(desk.path("queue")).unwrap();
    submit(&desk, "--slurm 2").ends(2).says(&["squeue cannot tell if job 41 has ended"]);
    assert_eq!(calls(&desk).len(), 2);
    desk.put("queue", "410\n");
    assert_has(submit(&desk, "--slurm 2").ends(0).stdout, "job 43 runs");
}

#[test]
fn an_array_is_throttled_and_a_refused_size_is_explained() {
    let desk = cluster();
    submit(&desk, "--slurm 5000").ends(2).says(&["Invalid job array", "MaxArraySize"]);
    for bad in ["2%0", "2%", "%2", "0"] {
        submit(&desk, &format!("--slurm {bad}")).ends(2).says(&["16%4"]);
    }
    submit(&desk, "--slurm 2%1").ends(0);
    assert_has(&calls(&desk)[1], "--array=1-2%1 ");
    run_job(&desk, "shard", "2");
    assert_has(desk.text("out/shard-2/manifest.json"), r#""count": 2"#);
}

#[test]
fn the_merge_follows_the_array_to_its_cluster() {
    let desk = cluster();
    let line = "--slurm 2 -- --clusters=north,south";
    assert_has(submit(&desk, line).ends(0).stdout, "job 41 on south runs");
    assert_has(&calls(&desk)[1], "north,south --dependency=afterany:41 --clusters=south ");
    submit(&desk, line).ends(2).says(&["job 41 on south is still queued"]);
    assert_has(desk.text("asked"), "--clusters=south");
}

#[test]
fn options_are_read_as_sbatch_reads_them() {
    let desk = cluster();
    for ours in ["--arr=1-3", "--ar 1-3", "-Ha1-3", "--wr=true"] {
        submit(&desk, &format!("--slurm 2 -- {ours}")).ends(2).says(&["--slurm sets sbatch's"]);
    }
    for idle in ["--help", "--usa", "--vers", "-vV"] {
        submit(&desk, &format!("--slurm 2 -- {idle}")).ends(2).says(&["submits nothing"]);
    }
    assert!(!desk.path("calls").exists());
    submit(&desk, "--slurm 2 -- --account=a --ac=a -Aa -pa --verb --use-min-nodes").ends(0);
}

#[test]
fn a_test_only_submission_says_that_nothing_was_submitted() {
    for option in ["--test-only", "--te"] {
        let desk = cluster();
        let said = submit(&desk, &format!("--slurm 2 -- {option}")).ends(0).stdout;
        assert_has(said, "nothing was submitted");
        assert!(calls(&desk).len() == 1 && !desk.path("out").exists());
    }
    submit(&cluster(), "--slurm 5000 -- --test-only").ends(2).says(&["would not take"]);
}
