//! The frames of the environment model, and the steps that make and change them.

use evlis_compiler::core::Variable;
use evlis_runtime::{Global, Root, Value};
use evlis_session::{Model, Session};
use evlis_syntax::{Span, Symbol};

use super::objects::Note;
use super::{Recorder, Remark};
use crate::pass::{Change, Target, keyword, source_text};
use crate::text::{Text, Texts, clip, code, listing};
use crate::trace::{Key, StepKind};

pub const GLOBAL: usize = 0;
pub const BUILT_IN: usize = 1;
pub const MAX_NAME_COLUMNS: usize = 28;
/// Under dynamic scope a chain of parents is as long as the recursion is deep.
const MAX_SEARCHED_FRAMES: usize = 200;

#[derive(Default)]
pub struct Frame {
    pub name: Text,
    pub title: Text,
    pub parent: Option<usize>,
    bindings: Vec<Binding>,
    /// The language's own frame object, if it has one. The bindings are then read from that.
    object: Option<Root>,
    pub list: Option<Root>,
    pub result: Option<Root>,
    pub is_tail: bool,
    /// Where its bindings start in the store.
    first_address: usize,
}

struct Binding {
    name: Symbol,
    holder: Holder,
}

#[derive(Clone, Copy)]
enum Holder {
    Global(Global),
    /// A copy of the variable's value, which is updated when the program reports an assignment.
    Local(Variable, Root),
    BuiltIn(Root),
}

#[derive(Default)]
pub struct Frames {
    all: Vec<Frame>,
    /// How many store addresses the current top-level form has used.
    pub addresses: usize,
}

impl std::ops::Index<usize> for Frames {
    type Output = Frame;

    fn index(&self, frame: usize) -> &Frame {
        &self.all[frame]
    }
}

impl std::ops::IndexMut<usize> for Frames {
    fn index_mut(&mut self, frame: usize) -> &mut Frame {
        &mut self.all[frame]
    }
}

impl Frames {
    pub fn start(&mut self, model: Model, texts: &mut Texts) {
        self.all.extend(
            ["Global", "Built-in"].map(|name| Frame { name: texts.add(name), ..Frame::default() }),
        );
        self[GLOBAL].parent = (model == Model::BuiltInFrame).then_some(BUILT_IN);
    }

    fn add(&mut self, texts: &mut Texts, frame: Frame) -> usize {
        let (name, first_address) =
            (texts.add(&format!("f{}", self.all.len() - BUILT_IN)), self.addresses);
        self.addresses += frame.bindings.len();
        self.all.push(Frame { name, first_address, ..frame });
        self.all.len() - 1
    }
}

impl Frame {
    /// Each name that has a value, with its position among the frame's names.
    pub fn bindings(&self, session: &Session) -> Vec<(usize, Symbol, Value)> {
        let own = self.bindings.iter().map(|binding| match binding.holder {
            Holder::Global(global) => (binding.name, global.value.get()),
            Holder::Local(_, root) | Holder::BuiltIn(root) => (binding.name, root.get()),
        });
        let view =
            self.object.and_then(|object| session.language.front_end.view_of_frame(object.get()));
        let all = own.chain(view.into_iter().flat_map(|view| view.bindings)).enumerate();
        all.map(|(at, (name, value))| (at, name, value))
            .filter(|it| it.2 != Value::UNBOUND)
            .collect()
    }

    pub fn address(&self, name: &str, position: usize) -> String {
        format!("{name}{}", self.first_address + position)
    }
}

pub fn name_of(session: &Session, name: Symbol) -> String {
    clip(session.vm.runtime.symbols.name(name), MAX_NAME_COLUMNS)
}

impl Recorder {
    pub(super) fn frame_name(&self, frame: usize) -> &str {
        &self.trace.texts[self.frames[frame].name]
    }

    /// The frame that an environment stands for. New frame objects are registered on the way.
    pub(super) fn frame_of(&mut self, session: &mut Session, mut environment: Value) -> usize {
        let mut unknown = Vec::new();
        let known = loop {
            match (environment.as_fixnum(), self.objects.note_on(environment)) {
                (Some(frame), _) => break frame as usize,
                (_, &Note::Frame(frame)) => break frame,
                _ => {}
            }
            let Some(view) = session.language.front_end.view_of_frame(environment) else {
                break GLOBAL;
            };
            unknown.push(std::mem::replace(&mut environment, view.parent));
        };
        unknown.into_iter().rfold(known, |parent, value| {
            let object = Some(session.vm.runtime.heap.root(value));
            let frame = Frame { parent: Some(parent), object, ..Frame::default() };
            let frame = self.frames.add(&mut self.trace.texts, frame);
            self.objects.note(session, value, Note::Frame(frame));
            frame
        })
    }

    pub(super) fn extend(
        &mut self,
        session: &mut Session,
        parent: usize,
        variables: &[(Variable, Symbol)],
        values: &[Value],
    ) -> usize {
        let bindings = variables.iter().zip(values).map(|(&(variable, name), &value)| Binding {
            name,
            holder: Holder::Local(variable, session.vm.runtime.heap.root(value)),
        });
        let frame =
            Frame { parent: Some(parent), bindings: bindings.collect(), ..Frame::default() };
        self.frames.add(&mut self.trace.texts, frame)
    }

    /// The nearest binding that `is_wanted`: its frame, its position there and its value.
    pub(super) fn search(
        &self,
        session: &Session,
        frame: usize,
        is_wanted: impl Fn(Symbol, Value) -> bool,
    ) -> Option<(usize, usize, Value)> {
        let chain = std::iter::successors(Some(frame), |&frame| self.frames[frame].parent);
        let locals = chain.take_while(|&frame| frame > BUILT_IN).take(MAX_SEARCHED_FRAMES);
        locals.chain([GLOBAL, BUILT_IN]).find_map(|frame| {
            let bindings = self.frames[frame].bindings(session).into_iter();
            let mut found = bindings.filter(|&(_, name, value)| is_wanted(name, value));
            found.next_back().map(|(position, _, value)| (frame, position, value))
        })
    }

    /// Shows a built-in in its frame, from when the program first uses it.
    pub(super) fn reveal_built_in(&mut self, session: &mut Session, name: Symbol, value: Value) {
        let binding =
            Binding { name, holder: Holder::BuiltIn(session.vm.runtime.heap.root(value)) };
        let bindings = &mut self.frames[BUILT_IN].bindings;
        match bindings.iter_mut().find(|known| known.name == name) {
            Some(known) => *known = binding,
            None => bindings.push(binding),
        }
    }

    /// "a new frame f2, whose parent is f1"
    pub(super) fn new_frame_phrase(&self, frame: usize) -> String {
        let (name, parent) = (self.frame_name(frame), self.frames[frame].parent.unwrap_or(GLOBAL));
        match (self.trace.model, self.frame_name(parent)) {
            (Model::AssociationList, _) if parent == GLOBAL => {
                format!("a new frame {name}, which starts the association list")
            }
            (Model::AssociationList, caller) => {
                format!(
                    "a new frame {name}, which extends the association list of its caller, {caller}"
                )
            }
            (_, parent) => format!("a new frame {name}, whose parent is {parent}"),
        }
    }

    pub(super) fn binding_sentence(&self, session: &Session, frame: usize) -> String {
        let (bindings, place) =
            (self.frames[frame].bindings(session), self.new_frame_phrase(frame));
        if bindings.is_empty() {
            return format!("make {place}");
        }
        let each = bindings.iter().map(|&(_, name, value)| {
            format!("{} to {}", code(&name_of(session, name)), self.phrase(session, value))
        });
        format!("bind {} in {place}", listing(each))
    }

    pub(super) fn bind(&mut self, session: &mut Session, span: Span, environment: Value) {
        self.announce(session);
        let frame = self.frame_of(session, environment);
        let word = clip(keyword(source_text(session, span)), MAX_NAME_COLUMNS);
        self.frames[frame].title = self.trace.texts.add(&word);
        self.stack.move_to(frame);
        let sentence = self.binding_sentence(session, frame);
        self.step(session, Remark::new(StepKind::Bind, sentence, span, frame));
    }

    /// Applies a definition or an assignment to the recorder's copy of the binding. Returns the
    /// binding's frame, its position there, and whether it is new.
    fn update(
        &mut self,
        session: &mut Session,
        change: Change,
        current: usize,
        operands: &[Value],
    ) -> Option<(usize, usize, bool)> {
        let (frame, holder) = match change.target {
            Target::InFrameObject => {
                let found = self.search(session, current, |name, _| name == change.name)?;
                return (found.0 != GLOBAL).then_some((found.0, found.1, false));
            }
            Target::Global(global) => (GLOBAL, Holder::Global(global)),
            Target::Local(variable) => {
                let copy = session.vm.runtime.heap.root(operands[1]);
                (self.frame_of(session, operands[0]), Holder::Local(variable, copy))
            }
        };
        let bindings = &mut self.frames[frame].bindings;
        let known = bindings.iter().position(|binding| match (binding.holder, holder) {
            (Holder::Global(a), Holder::Global(b)) => a == b,
            (Holder::Local(a, _), Holder::Local(b, _)) => a == b,
            _ => false,
        });
        match (known, holder) {
            (Some(position), _) => bindings[position].holder = holder,
            (None, Holder::Global(global))
                if !change.defines && self.trace.model == Model::BuiltInFrame =>
            {
                self.reveal_built_in(session, change.name, global.value.get());
                let names = self.frames[BUILT_IN].bindings.iter();
                return Some((
                    BUILT_IN,
                    names.take_while(|it| it.name != change.name).count(),
                    false,
                ));
            }
            // A macro introduced this variable. Its definition was hidden, so this change is too.
            (None, Holder::Global(global)) if !change.defines && global.declared.get() => {
                return None;
            }
            (None, _) => bindings.push(Binding { name: change.name, holder }),
        }
        Some((frame, known.unwrap_or(bindings.len() - 1), known.is_none()))
    }

    pub(super) fn change(
        &mut self,
        session: &mut Session,
        mut change: Change,
        environment: Value,
        operands: &[Value],
    ) {
        let current = self.frame_of(session, environment);
        let own_name = change.name;
        if let Target::Global(global) = change.target
            && let Some(&alias) = self.renaming.globals.get(&global)
        {
            change.name = alias;
        }
        let Some((frame, position, is_new)) = self.update(session, change, current, operands)
        else {
            return;
        };
        let bindings = self.frames[frame].bindings(session);
        let Some(&(.., value)) = bindings.iter().find(|binding| binding.0 == position) else {
            return;
        };
        let (name, place) = (name_of(session, change.name), self.frame_name(frame));
        let what = match self.objects.note_on(value) {
            Note::Closure(..) if self.trace.model == Model::AssociationList => "a function".into(),
            Note::Closure(procedure, home) if procedure.name == Some(own_name) => {
                format!("a closure whose environment is {}", self.frame_name(*home))
            }
            _ => self.phrase(session, value),
        };
        let (kind, sentence) = if change.defines || is_new {
            (StepKind::Define, format!("in {place}, define {} as {what}", code(&name)))
        } else if self.trace.model == Model::Store {
            let address = code(&self.frames[frame].address(&name, position));
            let sentence = format!(
                "{place} gives {} the address {address}, so store {what} there",
                code(&name)
            );
            (StepKind::Assign, sentence)
        } else {
            (StepKind::Assign, format!("in {place}, change {} to {what}", code(&name)))
        };
        let binding = Some((frame, Key::Field(position)));
        self.step(session, Remark { binding, ..Remark::new(kind, sentence, change.span, current) });
        self.stack.mark_told(self.trace.steps.len());
    }
}
