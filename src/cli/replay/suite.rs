//! `--each`: every session of every file is a test. One thread reads, and several play.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Instant;

use anyhow::{Result, anyhow};
use indicatif::{ProgressBar, ProgressStyle};

use super::ignore_files;
use super::tally::Tally;
use super::tester::Tester;
use crate::base::counted;
use crate::cli::console::Console;
use crate::cli::error_text::message_with_causes;
use crate::cli::status::Status;
use crate::live::Tested;
use crate::output::Out;
use crate::output::junit::{Counts, TestCase};
use crate::output::verdict::{Played, put_json_error, test_name};
use crate::replay::{Script, ScriptLoader, Setting};
use crate::source::{self, Merge, ReadOptions};

const PROGRESS_TEMPLATE: &str = "{wide_bar} {pos}/{len} tests";

/// A session, or why a file or a session cannot be played.
struct Job<'a> {
    file: &'a Path,
    session: Option<u64>,
    script: Result<Script>,
}

struct Done<'a> {
    file: &'a Path,
    session: Option<u64>,
    tested: Result<Tested>,
    cautions: Vec<String>,
    used_labels: Vec<String>,
    has_stop: bool,
}

pub struct Suite<'a> {
    pub tester: &'a Tester<'a>,
    pub settings: &'a [Setting],
    pub console: &'a Console,
}

impl Suite<'_> {
    pub fn run(&self, files: &[PathBuf], tally: &mut Tally) -> Result<Status> {
        // Once for all files, since the key log may be a pipe.
        let reading = self.tester.arguments.files.read_options()?;
        let started = Instant::now();
        let bar = self.progress_bar(files.len());
        let mut out = self.console.out();
        let mut used_labels = BTreeSet::new();
        let mut has_stop = false;
        let (job_sender, jobs) = sync_channel(0);
        let jobs = Mutex::new(jobs);
        let (done_sender, all_done) = channel();
        thread::scope(|scope| {
            scope.spawn(|| self.read_files(files, reading, job_sender, &bar));
            for sender in std::iter::repeat_n(done_sender, self.tester.arguments.jobs.into()) {
                scope.spawn(|| self.play_jobs(&jobs, sender));
            }
            for mut done in all_done {
                has_stop |= done.has_stop;
                used_labels.extend(done.used_labels.drain(..));
                bar.suspend(|| self.report(done, &mut out, tally));
                bar.inc(1);
            }
        });
        bar.finish_and_clear();
        for setting in self
            .settings
            .iter()
            .filter(|setting| !used_labels.contains(&setting.label))
        {
            self.console.warning(format_args!(
                "no test has a field or prompt labelled {:?}",
                setting.label
            ));
        }
        if self.tester.arguments.stop_before.is_some() && !has_stop {
            self.console
                .warning("no input of any test matches --stop-before");
        }
        let status = self.summarize(tally, started, &mut out);
        self.console.finish(&mut out)?;
        Ok(status)
    }

    /// It starts with a test for each file, and grows as further sessions are found.
    fn progress_bar(&self, files: usize) -> ProgressBar {
        if self.console.is_quiet || !io::stderr().is_terminal() {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template(PROGRESS_TEMPLATE).expect("a valid template");
        let bar = ProgressBar::new(files as u64).with_style(style);
        bar.tick();
        bar
    }

    fn read_files<'f>(
        &self,
        files: &'f [PathBuf],
        mut reading: ReadOptions,
        sender: SyncSender<Job<'f>>,
        bar: &ProgressBar,
    ) {
        for file in files.iter().take_while(|_| !self.tester.is_stopped()) {
            let mut jobs = 0;
            let mut send = |session, script| {
                jobs += 1;
                if jobs > 1 {
                    bar.inc_length(1);
                }
                // The receiver lasts as long as we do.
                let _ = sender.send(Job {
                    file,
                    session,
                    script,
                });
            };
            if let Err(error) = self.read_file(file, &mut reading, bar, &mut send) {
                send(None, Err(error));
            }
        }
    }

    fn read_file(
        &self,
        file: &Path,
        reading: &mut ReadOptions,
        bar: &ProgressBar,
        send: &mut dyn FnMut(Option<u64>, Result<Script>),
    ) -> Result<()> {
        let arguments = self.tester.arguments;
        let merge = Merge::of_files(&[file.into()]).map_err(|problem| problem.error)?;
        let options = ReadOptions {
            net: reading.net.clone(),
            keys: reading.keys.clone(),
            // Only a live source follows a log that grows.
            key_file: reading.key_file.take_if(|_| merge.is_live()),
            stop: self.tester.stop.clone(),
            ..ReadOptions::default()
        };
        let settings = arguments.files.interpretation.settings();
        let mut receive = |session, script: Result<Script, String>| {
            send(Some(session), script.map_err(|cause| anyhow!(cause)))
        };
        let mut loader = ScriptLoader::new(settings.clone(), u64::MAX, &mut receive);
        let chosen = &arguments.files.sessions;
        let outcome = source::read(merge, options, settings, chosen, &mut loader);
        for problem in outcome
            .problems
            .iter()
            .filter(|problem| problem.is_warning())
        {
            bar.suspend(|| self.console.warning(problem));
        }
        match outcome
            .problems
            .into_iter()
            .find(|problem| !problem.is_warning())
        {
            Some(problem) => Err(problem.error.into()),
            None if loader.sessions == 0 => Err(anyhow!("there is no session to play")),
            None => Ok(()),
        }
    }

    fn play_jobs<'f>(&self, jobs: &Mutex<Receiver<Job<'f>>>, sender: Sender<Done<'f>>) {
        let next_job = || jobs.lock().unwrap_or_else(PoisonError::into_inner).recv();
        while let Ok(job) = next_job() {
            if !self.tester.is_stopped() {
                let _ = sender.send(self.play(job));
            }
        }
    }

    fn play<'f>(&self, job: Job<'f>) -> Done<'f> {
        let mut cautions = Vec::new();
        let mut used_labels = Vec::new();
        let mut has_stop = false;
        let tested = job.script.and_then(|script| {
            let prepared = self.tester.arguments.prepare(script, self.settings)?;
            has_stop = prepared.has_stop;
            cautions.clone_from(&prepared.cautions);
            used_labels.clone_from(&prepared.edited.used_labels);
            self.tester
                .test(&prepared, ignore_files::beside(job.file).as_deref())
        });
        Done {
            file: job.file,
            session: job.session,
            tested,
            cautions,
            used_labels,
            has_stop,
        }
    }

    fn report(&self, done: Done<'_>, out: &mut Out, tally: &mut Tally) {
        let playing = &self.tester.arguments.playing;
        let file = &done.file.display().to_string();
        let name = test_name(file, done.session);
        for caution in done.cautions {
            self.console.warning(format_args!("{name}: {caution}"));
        }
        match done.tested {
            Ok(tested) => {
                playing.report(&Played::of(&tested, Some(file)), out);
                tally.add(file, tested);
            }
            Err(error) => {
                let message = message_with_causes(&error);
                self.console.error(format_args!("{name}: {message}"));
                if playing.json {
                    put_json_error(&mut out.buffer, file, done.session, &message);
                    out.send();
                }
                tally
                    .cases
                    .push(TestCase::error(file, done.session, message));
            }
        }
    }

    fn summarize(&self, tally: &mut Tally, started: Instant, out: &mut Out) -> Status {
        let Counts {
            passed,
            failed,
            errors,
        } = Counts::of(&tally.cases);
        let tests = counted(passed + failed + errors, "test");
        let seconds = started.elapsed().as_secs_f64();
        let summary = format!(
            "{tests} in {seconds:.2}s: {passed} passed, {failed} failed, {errors} could not be played"
        );
        if self.tester.arguments.playing.json {
            self.console.remark(summary);
        } else {
            out.line(summary);
        }
        if self.tester.is_stopped() {
            tally.cases.push(TestCase::error(
                "detscope replay",
                None,
                "the run was interrupted".into(),
            ));
            Status::Interrupted
        } else if errors > 0 {
            Status::Trouble
        } else if failed > 0 {
            Status::Failed
        } else {
            Status::Done
        }
    }
}
