//! The program generator. Each language's part of it is the `programs.txt` in that language's
//! folder.
//!
//! Every program that leaves this module, whether generated or shrunk, has passed
//! [`Generator::admit`]. So it is in the handout's subset, it ends, and the handout fixes what it
//! prints.

mod fill;
mod grammar;
mod reference;
mod subset;
mod tree;

use evlis_engine::{Language, tools};
use fastrand::Rng;
use fill::Filler;
use grammar::{Feature, Grammar, Template};
pub use reference::Expected;
pub(crate) use subset::{Trait, Traits};
pub(crate) use tree::{Node, Shape};

/// The last feature, whose programs mix the others. It has no small programs.
const COMBINATIONS: &str = "combinations";
/// How often a template is filled before it is given up. Most need one try.
const TRIES: usize = 40;
const MAX_SIZE: usize = 24;

/// A program, with what it should do.
#[derive(Clone)]
pub struct Case {
    pub feature: &'static str,
    pub text: String,
    pub expected: Expected,
    /// Whether it is a template with the least in its holes.
    pub(crate) is_small: bool,
    pub(crate) tree: Node,
    pub(crate) traits: Traits,
}

/// Which programs to make.
pub struct Plan {
    pub seed: u64,
    pub count: usize,
    /// Names from [`Generator::feature_named`]. Each also selects the features whose names start
    /// with it. With none, every feature is used.
    pub only: Vec<&'static str>,
}

pub struct Generator {
    pub language: Language,
    pub(crate) is_for_prompt: bool,
    pub(crate) grammar: Grammar,
}

impl Generator {
    /// The languages that have a generator.
    pub fn languages() -> Vec<Language> {
        let all = tools::language_names().into_iter().filter_map(|name| name.parse().ok());
        all.filter(|&language| tools::describe(language).programs.is_some()).collect()
    }

    /// Programs for a prompt leave the printing of values to it, and expect its transcript.
    pub fn new(language: Language, is_for_prompt: bool) -> Option<Self> {
        let grammar = Grammar::read(tools::describe(language).programs?);
        Some(Self { language, is_for_prompt, grammar })
    }

    /// The names of the features, from simple to involved.
    pub fn features(&self) -> impl Iterator<Item = &'static str> {
        self.grammar.features.iter().map(|feature| feature.name)
    }

    /// The one feature whose name starts with `start`, in which a hyphen may stand for a space.
    /// A part of that feature, such as `laziness with sharing`, does not count as another.
    pub fn feature_named(&self, start: &str) -> Option<&'static str> {
        let start = start.trim().to_lowercase().replace(['-', '_'], " ");
        let mut names = self.features().filter(|name| name.starts_with(&start));
        names.next().filter(|first| names.all(|name| name.starts_with(first)))
    }

    /// The least that a working interpreter can do, which is the first feature's first template.
    pub(crate) fn simplest(&self) -> Case {
        let feature = &self.grammar.features[0];
        let case = self.make(feature, &feature.templates[0], 0, &mut Rng::with_seed(0));
        case.expect("the first template is in the subset")
    }

    /// First each template with the least in its holes, by feature, and then ever larger programs.
    pub fn cases(&self, plan: &Plan) -> impl Iterator<Item = Case> {
        let is_wanted = |it: &&Feature| {
            plan.only.is_empty() || plan.only.iter().any(|name| it.name.starts_with(name))
        };
        let features = Vec::from_iter(self.grammar.features.iter().filter(is_wanted));
        // Each small program is a template's index, or rank, and its feature's index, or order.
        let mut small = Vec::new();
        for (order, feature) in features.iter().enumerate().filter(|it| it.1.name != COMBINATIONS) {
            small.extend((0..feature.templates.len()).map(|rank| (rank, order)));
        }
        // A low count takes the first templates of every feature, rather than all of the first's.
        small.sort_unstable();
        small.truncate(plan.count);
        small.sort_by_key(|&(_, order)| order);

        let (mut rng, count) = (Rng::with_seed(plan.seed), plan.count);
        let make = move |index: usize| {
            if let Some(&(rank, order)) = small.get(index) {
                return self.make(features[order], &features[order].templates[rank], 0, &mut rng);
            }
            // Every second program is a combination. The features take turns at the others.
            let step = index - small.len();
            let mixed =
                features.iter().find(|it| it.name == COMBINATIONS && step.is_multiple_of(2));
            let feature = mixed.unwrap_or(&features[step / 2 % features.len()]);
            let has_holes = |it: &&Template| fill::atoms(&it.forms).any(|it| it.starts_with('$'));
            let templates = Vec::from_iter(feature.templates.iter().filter(has_holes));
            let size = (2 + step / 5).min(MAX_SIZE);
            self.make(feature, rng.choice(templates)?, size, &mut rng)
        };
        (0..count.saturating_mul(TRIES)).filter_map(make).take(count)
    }

    fn make(
        &self,
        feature: &Feature,
        template: &Template,
        size: usize,
        rng: &mut Rng,
    ) -> Option<Case> {
        (0..TRIES).find_map(|_| {
            let rules = self.grammar.parts.iter().chain(&feature.parts).collect();
            let forms = Filler::new(rules, rng).fill(&template.forms, &[], size);
            let case = self.admit(feature.name, self.showing(forms), template.fails)?;
            Some(Case { is_small: size == 0, ..case })
        })
    }

    /// Replaces `>> FORM` with forms that print its value.
    fn showing(&self, forms: Vec<Node>) -> Node {
        let (mut forms, mut program) = (forms.into_iter(), Vec::new());
        while let Some(form) = forms.next() {
            if form.atom() != Some(">>") {
                program.push(form);
            } else if let Some(shown) = (!self.is_for_prompt).then(|| forms.next()).flatten() {
                let mut change = |atom: &str| {
                    vec![if atom == "_" { shown.clone() } else { Node::Atom(atom.into()) }]
                };
                program.extend(self.grammar.show.iter().flat_map(|it| it.substituted(&mut change)));
            }
        }
        Node::List(Shape::Bare, program)
    }

    /// Makes a case of a program, if the handout says what it does, and it `fails` or not as asked.
    pub(crate) fn admit(&self, feature: &'static str, tree: Node, fails: bool) -> Option<Case> {
        let mut traits = subset::traits_of(&self.grammar, &tree)?;
        // Some interpreters read a line at a time, so no form is broken across lines.
        let text = match self.grammar.is_one_line {
            true => format!("{tree}\n"),
            false => tree.items().iter().map(|form| format!("{form}\n")).collect(),
        };
        let expected = Expected::of_program(self.language, &text);
        let mut expected = expected.filter(|it| it.error.is_some() == fails)?;
        if self.is_for_prompt {
            expected = expected.at_prompt(self.language, &text)?;
        }
        if let Some(message) = &expected.error {
            let kind = self.grammar.errors.iter().find(|kind| message.contains(**kind))?;
            traits.insert(Trait::Error(kind));
        } else if self.grammar.unspecified.iter().any(|it| expected.output.contains(it)) {
            return None;
        }
        Some(Case { feature, text, expected, is_small: false, tree, traits })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_template_makes_programs() {
        let mut barren = Vec::new();
        for (language, prompts) in
            Generator::languages().iter().flat_map(|&l| [(l, false), (l, true)])
        {
            let generator = Generator::new(language, prompts).unwrap();
            for feature in &generator.grammar.features {
                for (template, size) in feature.templates.iter().flat_map(|it| [(it, 0), (it, 6)]) {
                    if generator.make(feature, template, size, &mut Rng::with_seed(1)).is_none() {
                        let forms = Node::List(Shape::Bare, template.forms.clone());
                        barren.push(format!("{language}, prompt {prompts}, size {size}: {forms}"));
                    }
                }
            }
        }
        assert!(barren.is_empty(), "{}", barren.join("\n"));
    }

    #[test]
    fn every_part_is_in_the_subset() {
        for language in Generator::languages() {
            let generator = Generator::new(language, false).unwrap();
            let (grammar, mut rng) = (&generator.grammar, Rng::with_seed(1));
            for feature in &grammar.features {
                for template in feature.templates.iter().cycle().take(60) {
                    let rules = grammar.parts.iter().chain(&feature.parts).collect();
                    let forms = Filler::new(rules, &mut rng).fill(&template.forms, &[], 12);
                    let program = generator.showing(forms);
                    assert!(
                        subset::traits_of(grammar, &program).is_some(),
                        "{language}: {program}"
                    );
                }
            }
        }
    }

    #[test]
    fn what_a_handout_leaves_open_is_not_admitted() {
        for (language, text) in [
            ("cis352", "(lambda (x) x)"),
            ("cis352", "(let ([x 1]) (if (set! x 2) 1 2))"),
            ("cis352", "((lambda (x) 1 x) 2)"),
            ("cs61a", "(print (if #f 1))"),
            ("cs61a", "(define (f) (f)) (print (f))"),
            ("csc4101", "(write (+ 1 2))"),
            ("csc4101", "(write (eq? 1 1))"),
            ("lisp15", "EQ ((A) (A))"),
            ("scheme--", "(class (Pair x y) (Pair 1 2))"),
            ("scheme--", "(sel (class (Pair x y) (Pair 1 2)) x)"),
            ("wyas", "(car '())"),
        ] {
            let generator = Generator::new(language.parse().unwrap(), false).unwrap();
            let tree = Node::List(Shape::Bare, Node::read_all(text));
            assert!(generator.admit("", tree, false).is_none(), "{language}: {text}");
        }
    }

    /// Otherwise a command that never reports an error would be blamed for the earlier feature.
    #[test]
    fn no_program_must_fail_before_the_errors_are_tried() {
        for language in Generator::languages() {
            let features = Generator::new(language, false).unwrap().grammar.features;
            let first = features.iter().find(|it| it.templates.iter().any(|it| it.fails));
            assert_eq!(first.map(|it| it.name), Some("errors"), "{language}");
        }
    }

    #[test]
    fn the_seed_decides_the_programs() {
        let generator = Generator::new("cis352".parse().unwrap(), false).unwrap();
        let texts = |seed| {
            let plan = Plan { seed, count: 30, only: Vec::new() };
            Vec::from_iter(generator.cases(&plan).map(|case| case.text))
        };
        assert_eq!((texts(1).len(), texts(1)), (30, texts(1)));
        assert_ne!(texts(1), texts(2));
    }
}
