//! Replaces `letrec*` with nested `let` and `fix`, using assignment only for true cycles of data.
//!
//! The bindings are sorted into strongly connected components, as in Ghuloum and Dybvig's "Fixing
//! Letrec (reloaded)". An initialiser that may have effects depends on the one before it.

use evlis_runtime::{Value, primitives};
use evlis_syntax::recurse;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Usage;
use crate::core::{Bindings, Expr, Form, Kind, Variable, Variables};

pub fn run(form: &mut Form, usage: &mut Usage) {
    let variables = &form.variables;
    Pass { usage, variables, members: FxHashMap::default(), groups: Vec::new() }
        .rewrite(&mut form.body);
}

/// The dependencies among the bindings of one `letrec*`.
struct Group {
    /// The binding whose initialiser is being walked.
    current: usize,
    edges: Vec<Vec<usize>>,
}

struct Pass<'a> {
    usage: &'a mut Usage,
    variables: &'a Variables,
    /// For each variable whose group is open: the group, and its position there.
    members: FxHashMap<Variable, (usize, usize)>,
    groups: Vec<Group>,
}

impl Pass<'_> {
    fn rewrite(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            Kind::Local(variable) | Kind::SetLocal(variable, _) => {
                if let Some(&(group, position)) = self.members.get(variable) {
                    let group = &mut self.groups[group];
                    group.edges[group.current].push(position);
                }
            }
            Kind::Letrec(bindings, body) => {
                let edges = self.dependencies(bindings);
                recurse(|| self.rewrite(body));
                let mut bindings: Vec<_> = bindings.drain(..).map(Some).collect();
                let mut nest = body.take();
                for component in components(&edges).into_iter().rev() {
                    let recursive =
                        component.len() > 1 || edges[component[0]].contains(&component[0]);
                    let members = component.iter().filter_map(|&i| bindings[i].take()).collect();
                    nest = self.bind(members, recursive, nest).at(expr.span);
                }
                return *expr = nest;
            }
            _ => {}
        }
        expr.for_children_mut(|child| self.rewrite(child));
    }

    fn dependencies(&mut self, bindings: &mut Bindings) -> Vec<Vec<usize>> {
        let group = self.groups.len();
        self.groups.push(Group { current: 0, edges: vec![Vec::new(); bindings.len()] });
        self.members
            .extend(bindings.iter().enumerate().map(|(i, binding)| (binding.0, (group, i))));
        let mut last_effect = None;
        for (position, (_, value)) in bindings.iter_mut().enumerate() {
            self.groups[group].current = position;
            if !matches!(value.kind, Kind::Lambda(_) | Kind::Constant(_)) {
                self.groups[group].edges[position].extend(last_effect.replace(position));
            }
            recurse(|| self.rewrite(value));
        }
        for (variable, _) in bindings {
            self.members.remove(variable);
        }
        self.groups.pop().map(|group| group.edges).unwrap_or_default()
    }

    fn bind(&mut self, mut members: Bindings, recursive: bool, body: Expr) -> Kind {
        let is_procedure = |(variable, value): &(Variable, Expr)| {
            matches!(value.kind, Kind::Lambda(_)) && !self.usage.get(*variable).assigned
        };
        let data: FxHashSet<_> = members.iter().filter(|m| !is_procedure(m)).map(|m| m.0).collect();
        if data.is_empty() {
            return Kind::Fix(members, body.into());
        } else if !recursive {
            return Kind::Let(members, body.into());
        }
        let span = body.span;
        let (mut cells, mut procedures, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        // Only code inside a component can run before the component's variables are all set.
        members.iter_mut().for_each(|(_, value)| check_initialised(value, &data, self.variables));
        for (variable, value) in members {
            if data.contains(&variable) {
                self.usage.get_mut(variable).assigned = true;
                cells.push((variable, Kind::immediate(Value::UNBOUND).at(span)));
                steps.push(Kind::SetLocal(variable, value.into()).at(span));
            } else {
                procedures.push((variable, value));
            }
        }
        steps.push(body);
        Kind::Let(
            cells,
            Kind::Fix(procedures, Kind::Sequence(steps).at(span).into()).at(span).into(),
        )
    }
}

/// Adds a check to each reference to an `unready` variable, which may not have its value yet.
pub fn check_initialised(expr: &mut Expr, unready: &FxHashSet<Variable>, variables: &Variables) {
    match expr.kind {
        _ if unready.is_empty() => {}
        Kind::Local(variable) if unready.contains(&variable) => {
            let name = Kind::immediate(Value::symbol(variables.name(variable)));
            let operands = vec![expr.take(), name.at(expr.span)];
            expr.kind = Kind::primitive(primitives::named("%check-initialised"), operands);
        }
        _ => expr.for_children_mut(|child| check_initialised(child, unready, variables)),
    }
}

/// Tarjan's algorithm. Each component is in ascending order, and follows all that it depends on.
fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;

    // For a node on the stack, `lowest` is the lowest stack position that it is known to reach.
    let (mut lowest, mut stack, mut found) = (vec![UNSEEN; edges.len()], Vec::new(), Vec::new());
    // Each node that is being visited, its stack position, and the edges that it has yet to follow.
    // A chain of definitions can be longer than any limit on nesting, so this does not recurse.
    let mut path = Vec::new();
    for root in 0..edges.len() {
        let mut next = Some(root);
        loop {
            let reached = match next {
                Some(node) if lowest[node] == UNSEEN => {
                    lowest[node] = stack.len();
                    path.push((node, stack.len(), edges[node].iter()));
                    stack.push(node);
                    node
                }
                Some(node) => node,
                None => {
                    let Some((node, position, _)) = path.pop() else { break };
                    if lowest[node] == position {
                        let mut component = stack.split_off(position);
                        component.sort_unstable();
                        component.iter().for_each(|&member| lowest[member] = DONE);
                        found.push(component);
                    }
                    node
                }
            };
            let Some((node, _, rest)) = path.last_mut() else { break };
            lowest[*node] = lowest[*node].min(lowest[reached]);
            next = rest.next().copied();
        }
    }
    found
}
