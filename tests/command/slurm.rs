//! `run --slurm`. The ignored test starts a real Slurm, on loopback, for `make test-slurm`.

use std::fs::{self, File};
use std::net::{TcpListener, ToSocketAddrs};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command};

use crate::desk::{Desk, Ran, SUBGOAL, assert_has};
use crate::mocks::{signal, wait_until};

/// One node with its daemons, all on a desk. Dropping it stops them.
struct Cluster {
    desk: Desk,
    daemons: Vec<Child>,
}

impl Cluster {
    fn start() -> Cluster {
        let mut cluster = Cluster { desk: Desk::with_problem(), daemons: Vec::new() };
        let home = cluster.desk.path("");
        // munged wants a socket that all can reach.
        for folder in home.ancestors().take(4) {
            fs::set_permissions(folder, fs::Permissions::from_mode(0o755)).unwrap();
        }
        cluster.desk.put("slurm.conf", configuration(&cluster.desk));
        let file = |option, name| format!("--{option}={}", home.join(name).display());
        Ran::of(cluster.command("mungekey").args(["--create", &file("keyfile", "key")])).ends(0);
        let files = [
            file("key-file", "key"),
            file("socket", "munge"),
            file("pid-file", "munged.pid"),
            file("seed-file", "seed"),
        ];
        cluster.spawn("munged", &[&["--foreground".into()], &files[..]].concat());
        wait_until(|| home.join("munge").exists());
        cluster.spawn("slurmctld", &["-D".into()]);
        cluster.spawn("slurmd", &["-D".into()]);
        wait_until(|| cluster.ask("sinfo --noheader --format=%T") == "idle");
        cluster
    }

    /// Without `SLURM_CONF`, Slurm's commands would look for a controller on the network.
    fn command(&self, program: &str) -> Command {
        let mut command = self.desk.program(program);
        let path = std::env::var("PATH").unwrap() + ":/usr/sbin";
        command.env("SLURM_CONF", self.desk.path("slurm.conf")).env("PATH", path);
        command
    }

    fn spawn(&mut self, daemon: &str, arguments: &[String]) {
        let log = File::create(self.desk.path(format!("{daemon}.log"))).unwrap();
        let mut command = self.command(daemon);
        command.args(arguments).stdout(log.try_clone().unwrap()).stderr(log);
        self.daemons.push(command.spawn().expect(daemon));
    }

    fn ask(&self, line: &str) -> String {
        let mut words = line.split(' ');
        let output = self.command(words.next().unwrap()).args(words).output().unwrap();
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).trim().to_owned()
    }

    fn await_jobs(&self) {
        wait_until(|| self.ask("squeue --noheader").is_empty());
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if std::thread::panicking() && self.daemons.len() > 1 {
            self.ask("scancel --partition=main");
            for log in self.desk.files("", ".log") {
                eprintln!("{}:\n{}", log.display(), self.desk.text(&log));
            }
        }
        for daemon in self.daemons.iter_mut().rev() {
            signal("TERM", &daemon.id().to_string());
            let _ = daemon.wait();
        }
    }
}

fn configuration(desk: &Desk) -> String {
    let say =
        |program, flag| Ran::of(desk.program(program).arg(flag)).ends(0).stdout.trim().to_owned();
    let (host, user) = (say("uname", "-n"), say("id", "-un"));
    let mut addresses = (host.as_str(), 0).to_socket_addrs().unwrap();
    assert!(addresses.all(|at| at.ip().is_loopback()), "Slurm would listen at {host}'s address");
    let host = host.split('.').next().unwrap();
    let free = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    let [controller, node] = free.map(|listener| listener.local_addr().unwrap().port());
    let home = desk.path("").display().to_string();
    format!(
        "ClusterName=test
        SlurmctldHost={host}(127.0.0.1)
        SlurmctldPort={controller}
        SlurmdPort={node}
        CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
        SlurmUser={user}
        SlurmdUser={user}
        AuthType=auth/munge
        AuthInfo=socket={home}munge
        ProctrackType=proctrack/linuxproc
        TaskPlugin=task/none
        JobAcctGatherType=jobacct_gather/none
        MpiDefault=none
        SelectType=select/cons_tres
        SchedulerParameters=batch_sched_delay=0,sched_interval=1
        StateSaveLocation={home}state
        SlurmdSpoolDir={home}spool
        SlurmctldPidFile={home}slurmctld.pid
        SlurmdPidFile={home}slurmd.pid
        NodeName={host} NodeAddr=127.0.0.1 CPUs=1
        PartitionName=main Nodes={host} Default=YES State=UP\n"
    )
}

#[test]
#[ignore = "needs Slurm and munge"]
fn a_cancelled_array_is_resumed_and_merged() {
    let cluster = Cluster::start();
    let desk = &cluster.desk;
    desk.add_problem("b", 4);
    desk.add_problem("c's $map", 3);
    let hang = r#"touch "$HERE/stuck"; sleep 200"#;
    let script = format!(r#"if [ "$2" = b.map ] && [ ! -e "$HERE/stuck" ]; then {hang}; fi"#);
    desk.mock("mock", "-run", &format!(r#"{script}; honest "$@""#));
    let out = "100% of it's $results";
    let submit = |option: &str, status| {
        let mut command = cluster.command(SUBGOAL);
        command.args(["run", "a.map", "b.map", "c's $map.map", "-e", "sg", "-e", "exec:mock"]);
        Ran::of(command.args(["--out", out, "--slurm", "3%1", "--", option])).ends(status)
    };
    assert_has(submit("--partition=absent", 2).stderr, "did not submit");

    assert_has(submit("--test-only", 0).stdout, "nothing was submitted");
    assert_eq!(cluster.ask("squeue --noheader"), "");

    let mut too_large = cluster.command(SUBGOAL);
    too_large.args(["run", "a.map", "--out", "large", "--slurm", "5000%2"]);
    assert_has(Ran::of(&mut too_large).ends(2).stderr, "MaxArraySize");

    assert_has(submit("--comment=the user's own", 0).stdout, "runs 3 shards");
    wait_until(|| desk.path("stuck").exists());
    assert_has(submit("--time=5", 2).stderr, "is still queued");
    let comments = cluster.ask("squeue --noheader --format=%j:%k");
    assert_has(&comments, "subgoal-shard:the user's own");
    assert_has(&comments, "subgoal-merge:the user's own");
    let running = cluster.ask("squeue --noheader --states=running --format=%i");
    assert_eq!(cluster.ask(&format!("scancel {running}")), "");
    cluster.await_jobs();
    let summary = || desk.table(format!("{out}/summary.csv"));
    let before = summary();
    assert_eq!(before.len(), 5);
    assert_has(desk.text(format!("{out}/slurm/merge.log")), "warning");

    submit("--quiet", 0);
    cluster.await_jobs();
    let after = summary();
    assert!(after.len() == 6 && after.iter().all(|row| row["status"] == "ok"), "{after:?}");
    assert!(before.iter().all(|row| after.contains(row)));
    assert!(desk.path(out).join("report.html").is_file());
}

#[test]
fn nothing_is_submitted_that_must_fail() {
    let desk = Desk::with_problem();
    desk.run("a.map -e sg --out taken").ends(0).rows();
    for (line, cause) in [
        ("--slurm 2", "--out"),
        ("--slurm 2 --out taken", "a different run"),
        ("--slurm 2 --out new -- --array=1-9", "sets sbatch's --array=1-9 itself"),
        ("--slurm 2 --out new", "sbatch could not be run"),
    ] {
        // With no `PATH`, not even a failing test can reach a real cluster.
        let mut command = desk.command(&format!("run a.map -e sg {line}"));
        assert_has(Ran::of(command.env("PATH", desk.path("tmp"))).ends(2).stderr, cause);
    }
}
