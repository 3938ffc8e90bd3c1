//! The options that all commands share, and the engines that they describe.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use clap::{Args, ValueEnum};
use evlis::{Builder, Capability, Encoding, Engine, Jit, Language};
use evlis_engine::tools;
use fundu::{DurationParser, TimeUnit};

use crate::Stop;

/// A macro that never ends must not hang an editor that checks on every save.
const CHECK_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Args, Clone, Default)]
pub struct Settings {
    #[arg(long, value_name = "NAME", global = true, help = language_help())]
    pub lang: Option<Language>,

    /// The encoding of sources that are not UTF-8 or UTF-16 and have no `coding:` comment, such as
    /// gbk, big5, shift_jis, euc-kr, koi8-r or windows-1251 [default: a guess]
    #[arg(long, value_name = "NAME", global = true)]
    pub encoding: Option<Encoding>,

    /// Fold the names in every source to lower case, as MIT Scheme does
    #[arg(long, global = true)]
    pub fold_case: bool,

    /// In csc4101, load FILE in place of the usual start-up file
    #[arg(long, value_name = "FILE", global = true)]
    pub init: Option<PathBuf>,

    /// In cis352, show the store with each result
    #[arg(long, global = true)]
    pub store: bool,

    /// Stop the program after TIME, such as 1s or 500ms [default: none; 10s for a test case,
    /// or 2s if it is graded; a few seconds for each run of a command that is compared]
    #[arg(long, value_name = "TIME", value_parser = parse_time, global = true)]
    pub timeout: Option<Duration>,
    /// Stop the program after N steps, at the same point on every run
    #[arg(long, value_name = "N", global = true)]
    pub fuel: Option<u64>,

    /// Allow only standard input and output: no files, environment, processes, clock or exit
    #[arg(long, global = true)]
    pub sandbox: bool,

    /// Use the sandbox, but allow reading, loading and importing what is in DIR
    #[arg(long, value_name = "DIR", global = true)]
    pub allow_read: Vec<PathBuf>,

    /// Use the sandbox, but allow creating and deleting files in DIR
    #[arg(long, value_name = "DIR", global = true)]
    pub allow_write: Vec<PathBuf>,

    /// When to compile to machine code
    #[arg(long, value_name = "MODE", default_value = "auto", global = true)]
    pub jit: JitMode,

    /// Stop the program if its live data passes SIZE, such as 64M [default: 2G, or a third of
    /// the memory if that is less; 512M for a test]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, global = true)]
    pub max_heap: Option<usize>,

    /// Also look for libraries in DIR, before the folders in EVLIS_PATH
    #[arg(short = 'I', value_name = "DIR", global = true)]
    pub library_folders: Vec<PathBuf>,

    /// The warnings so far. Each test case has its own engine, and all may load the same file.
    #[arg(skip)]
    warnings: Arc<Mutex<HashSet<String>>>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum JitMode {
    /// Compile what runs often
    #[default]
    Auto,
    /// Only interpret
    Off,
    /// Compile everything when it first runs
    Eager,
}

impl Settings {
    pub fn is_sandboxed(&self) -> bool {
        self.sandbox || !self.allow_read.is_empty() || !self.allow_write.is_empty()
    }

    pub fn try_builder(&self) -> Result<Builder, Stop> {
        let builder = self.without_authority();
        self.grant(if self.is_sandboxed() {
            builder.allow(Capability::Streams)
        } else {
            builder.trusted()
        })
    }

    /// For more engines like the first. If a folder has gone since then, they are granted nothing.
    pub fn builder(&self) -> Builder {
        self.try_builder().unwrap_or_else(|_| self.without_authority())
    }

    /// The same, in the sandbox, where the folders of libraries may be read. Their paths are made
    /// absolute, since a submission runs in a folder of its own.
    pub fn for_grading(&self) -> Result<Self, Stop> {
        if !self.allow_write.is_empty() {
            let cause = "with --allow-write, one submission could change what another sees";
            return Err(Stop::wrong_usage(cause.into()));
        }
        let absolute = |path: &PathBuf| std::path::absolute(path).unwrap_or_else(|_| path.clone());
        let library_folders: Vec<_> = self.library_folders.iter().map(absolute).collect();
        let allow_read = self.allow_read.iter().chain(&library_folders).cloned().collect();
        let settings = Self { sandbox: true, library_folders, allow_read, ..self.clone() };
        settings.try_builder().map(|_| settings)
    }

    /// Macros run during a check. They may read what the program could, and do nothing else.
    pub fn checking_builder(&self) -> Result<Builder, Stop> {
        let builder = self.without_authority().output(std::io::sink()).errors(std::io::sink());
        let builder = builder.timeout(self.timeout.unwrap_or(CHECK_TIMEOUT));
        let root =
            std::env::current_dir().ok().and_then(|here| Some(here.ancestors().last()?.to_owned()));
        let anywhere = Vec::from_iter(root);
        grant_each(
            builder,
            if self.is_sandboxed() { &self.allow_read } else { &anywhere },
            |builder, folder| builder.allow_read(folder),
        )
    }

    fn grant(&self, builder: Builder) -> Result<Builder, Stop> {
        let builder =
            grant_each(builder, &self.allow_read, |builder, folder| builder.allow_read(folder))?;
        grant_each(builder, &self.allow_write, |builder, folder| builder.allow_write(folder))
    }

    fn without_authority(&self) -> Builder {
        let jit = match self.jit {
            JitMode::Auto => Jit::Auto,
            JitMode::Off => Jit::Off,
            JitMode::Eager => Jit::Eager,
        };
        let builder = Engine::builder()
            .jit(jit)
            .language(self.lang.unwrap_or_default())
            .fold_case(self.fold_case)
            .show_store(self.store);
        let warnings = self.warnings.clone();
        let builder = tools::on_warning(builder, move |warning| {
            if warnings.lock().is_ok_and(|mut shown| shown.insert(warning.into())) {
                crate::report::show(warning);
            }
        });
        let builder = self.encoding.into_iter().fold(builder, Builder::encoding);
        let builder = self.max_heap.into_iter().fold(builder, Builder::max_heap);
        let builder = self.timeout.into_iter().fold(builder, Builder::timeout);
        let builder = self.fuel.into_iter().fold(builder, Builder::fuel);
        let builder = self.init.iter().fold(builder, Builder::start_up_file);
        let search_path = std::env::var_os("EVLIS_PATH");
        let folders = self
            .library_folders
            .iter()
            .cloned()
            .chain(search_path.iter().flat_map(std::env::split_paths));
        folders.fold(builder, Builder::library_folder)
    }
}

fn language_help() -> String {
    let names = tools::language_names();
    format!(
        "The language, unless a first line `#lang NAME` gives one: {} (the default), {}, or a \
         library's name, such as '(course week3)'",
        names[0],
        names[1..].join(", ")
    )
}

fn grant_each(
    builder: Builder,
    folders: &[PathBuf],
    allow: fn(Builder, &PathBuf) -> std::io::Result<Builder>,
) -> Result<Builder, Stop> {
    folders.iter().try_fold(builder, |builder, folder| {
        allow(builder, folder).map_err(|error| {
            Stop::wrong_usage(format!("cannot open the directory {}: {error}", folder.display()))
        })
    })
}

/// A number alone is in seconds.
fn parse_time(text: &str) -> Result<Duration, &'static str> {
    let units = [TimeUnit::MilliSecond, TimeUnit::Second, TimeUnit::Minute, TimeUnit::Hour];
    let parser = DurationParser::builder().time_units(&units).disable_infinity().build();
    let time = parser.parse(text).ok().and_then(|time| time.try_into().ok());
    time.ok_or("expected a time such as 500ms, 1s or 2m")
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    let bytes = parse_size::Config::new().with_binary().parse_size(text).ok();
    bytes.and_then(|bytes| bytes.try_into().ok()).ok_or("expected a size such as 512K, 64M or 2G")
}
