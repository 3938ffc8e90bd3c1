//! Going through the programs, and keeping one finding for what looks like one bug.

use crate::judging::{Disagreement, Fault};
use crate::programs::{Trait, Traits};
use crate::shrink::shrink;
use crate::{Case, Generator, Judge, Plan, Problem};

const MAX_FINDINGS_PER_FEATURE: usize = 3;
/// A later finding that stays above this is likely to be a roundabout way to an earlier one.
const MAX_TOKENS_OF_LATER_FINDING: usize = 25;
/// How many programs each job runs before the disagreements are looked at, unless runs are slow.
const BATCH: usize = 4;

/// A disagreement, shrunk.
pub struct Finding {
    pub(crate) number: usize,
    pub(crate) case: Case,
    pub(crate) disagreement: Disagreement,
    /// What the bug seems to need. Another program that has all this may well show the same bug.
    suspects: Traits,
}

#[derive(Default)]
pub(crate) struct Tally {
    pub feature: &'static str,
    pub agreed: usize,
    pub differed: usize,
    /// The programs that were not run, because they would take long to show a known bug again.
    pub skipped: usize,
    /// The numbers of the findings that stand for its disagreements.
    pub findings: Vec<usize>,
    /// Whether it is optional, and the command refused its first program.
    pub is_absent: bool,
}

#[derive(Default)]
pub struct Summary {
    pub(crate) tallies: Vec<Tally>,
    pub(crate) findings: Vec<Finding>,
    /// Whether the simplest program failed, so that no other was run.
    pub(crate) is_hopeless: bool,
}

impl Summary {
    pub fn agrees(&self) -> bool {
        self.findings.is_empty()
    }

    fn tally(&mut self, feature: &'static str) -> &mut Tally {
        match self.tallies.iter().position(|tally| tally.feature == feature) {
            Some(at) => &mut self.tallies[at],
            None => self.tallies.push_mut(Tally { feature, ..Tally::default() }),
        }
    }

    fn with_same_suspects(&self, case: &Case) -> Option<&Finding> {
        let explains =
            |it: &&Finding| !it.suspects.is_empty() && it.suspects.is_subset(&case.traits);
        self.findings.iter().find(explains)
    }
}

/// What becomes of a disagreement.
enum Class {
    /// The finding with this number stands for it.
    Finding(usize),
    /// It is counted, but not shown until the findings have been mended.
    Postponed,
    /// The command was only slow.
    Mistaken,
}

struct Search<'a> {
    generator: &'a Generator,
    judge: &'a Judge,
    plan: &'a Plan,
    announce: &'a mut dyn FnMut(&Finding),
    summary: Summary,
}

/// Compares the command with Evlis, and calls `announce` with each finding as soon as it is made.
/// Unless it `is_thorough`, it runs no more of the larger programs once it has a finding.
pub fn search(
    generator: &Generator,
    judge: &Judge,
    plan: &Plan,
    is_thorough: bool,
    announce: &mut dyn FnMut(&Finding),
) -> Result<Summary, Problem> {
    let mut search = Search { generator, judge, plan, announce, summary: Summary::default() };
    let simplest = generator.simplest();
    if let Some(disagreement) = judge.try_one(&simplest)? {
        search.add(simplest, disagreement);
        return Ok(Summary { is_hopeless: true, ..search.summary });
    }
    let mut cases = generator.cases(plan).peekable();
    while let Some(first) =
        cases.next_if(|it| it.is_small || is_thorough || search.summary.agrees())
    {
        let (feature, is_small) = (first.feature, first.is_small);
        let belongs = |case: &Case| !is_small || (case.is_small && case.feature == feature);
        let size = judge.jobs.saturating_mul(if judge.is_slow() { 1 } else { BATCH });
        let rest = std::iter::from_fn(|| cases.next_if(belongs)).take(size - 1);
        let batch = Vec::from_iter([first].into_iter().chain(rest));
        search.run(batch)?;
    }
    let mut summary = search.summary;
    summary.tallies.sort_by_key(|tally| generator.features().position(|it| it == tally.feature));
    Ok(summary)
}

impl Search<'_> {
    fn run(&mut self, mut batch: Vec<Case>) -> Result<(), Problem> {
        self.look_for_optional(&batch[0])?;
        batch.retain(|case| self.is_worth_running(case));
        let verdicts = self.judge.try_all(&batch)?;
        for (case, verdict) in batch.into_iter().zip(verdicts) {
            let feature = case.feature;
            match verdict.map(|it| self.classify(case, it)).transpose()? {
                None | Some(Class::Mistaken) => self.summary.tally(feature).agreed += 1,
                Some(class) => {
                    let tally = self.summary.tally(feature);
                    tally.differed += 1;
                    if let Class::Finding(number) = class {
                        tally.findings.push(number);
                    }
                }
            }
        }
        Ok(())
    }

    /// An optional feature is left out if its first program is refused, unless it was named.
    fn look_for_optional(&mut self, first: &Case) -> Result<(), Problem> {
        let features = &self.generator.grammar.features;
        let is_optional = features.iter().any(|it| it.name == first.feature && it.is_optional);
        let is_new = self.summary.tallies.iter().all(|tally| tally.feature != first.feature);
        if is_optional && is_new && !self.plan.only.contains(&first.feature) {
            let verdict = self.judge.try_one(first)?;
            self.summary.tally(first.feature).is_absent =
                verdict.is_some_and(|it| it.fault == Fault::UnexpectedError);
        }
        Ok(())
    }

    /// Skips a program that is likely to repeat a finding, if running it would take long.
    fn is_worth_running(&mut self, case: &Case) -> bool {
        let is_costly =
            |it: &&Finding| it.disagreement.fault == Fault::Runaway || self.judge.is_slow();
        let known = self.summary.with_same_suspects(case).filter(is_costly).map(|it| it.number);
        let tally = self.summary.tally(case.feature);
        tally.skipped += usize::from(known.is_some());
        tally.findings.extend(known);
        known.is_none() && !tally.is_absent
    }

    /// Shrinking is slow, so an earlier finding is looked for before it as well as after.
    fn classify(&mut self, case: Case, disagreement: Disagreement) -> Result<Class, Problem> {
        if let Some(number) = self.earlier_finding(&case, &disagreement) {
            return Ok(Class::Finding(number));
        }
        let (case, disagreement) = shrink(self.generator, self.judge, case, disagreement)?;
        if let Some(number) = self.earlier_finding(&case, &disagreement) {
            return Ok(Class::Finding(number));
        } else if !self.summary.agrees() && case.tree.tokens() > MAX_TOKENS_OF_LATER_FINDING {
            return Ok(Class::Postponed);
        }
        let confirmed = self.judge.confirm(&case, disagreement)?;
        Ok(confirmed.map_or(Class::Mistaken, |it| Class::Finding(self.add(case, it))))
    }

    /// The number of a finding that seems to show the same bug. Within a feature, it is enough that
    /// the program uses one of the finding's suspects.
    fn earlier_finding(&self, case: &Case, disagreement: &Disagreement) -> Option<usize> {
        let findings = &self.summary.findings;
        let siblings = Vec::from_iter(findings.iter().filter(|it| it.case.feature == case.feature));
        let is_related = |it: &&&Finding| {
            siblings.len() >= MAX_FINDINGS_PER_FEATURE
                || it.suspects.is_empty()
                || !it.suspects.is_disjoint(&case.traits)
        };
        // One line could be a general complaint, but the same backtrace is the same bug.
        let errors = &disagreement.run.errors;
        let is_backtrace =
            disagreement.fault == Fault::UnexpectedError && errors.lines().count() > 2;
        let same = findings.iter().find(|it| {
            it.case.text == case.text || (is_backtrace && it.disagreement.run.errors == *errors)
        });
        let found = same.or(self.summary.with_same_suspects(case));
        found.or(siblings.iter().find(is_related).copied()).map(|finding| finding.number)
    }

    fn add(&mut self, case: Case, disagreement: Disagreement) -> usize {
        let (number, suspects) = (self.summary.findings.len() + 1, self.suspects(&case));
        let finding = Finding { number, case, disagreement, suspects };
        (self.announce)(self.summary.findings.push_mut(finding));
        number
    }

    /// The traits of a shrunk program that may be to blame. The forms that bind and sequence are in
    /// nearly every program, so they are suspected only when nothing else is. The forms that print
    /// a value never are, since the simplest program has shown that they work.
    fn suspects(&self, case: &Case) -> Traits {
        let grammar = &self.generator.grammar;
        let printing =
            Vec::from_iter(grammar.show.iter().flat_map(|it| it.items().first()?.atom()));
        let is_among = |words: &[&str], it: &Trait| matches!(it, Trait::Word(word) if words.contains(&&**word));
        let mut suspects = case.traits.clone();
        suspects.retain(|it| !is_among(&printing, it));
        let is_telling = |it: &Trait| {
            !matches!(it, Trait::Many(_) | Trait::Rebinding) && !is_among(&grammar.scaffolding, it)
        };
        if suspects.iter().any(is_telling) {
            suspects.retain(is_telling);
        }
        suspects
    }
}
