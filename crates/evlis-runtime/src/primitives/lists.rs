//! Pairs and lists.

use crate::{Arity, Error, Intrinsic, Primitive, Result, Value, primitive_function};

#[inline]
fn follow(path: &str, start: Value) -> Result {
    path.bytes().enumerate().try_rfold(start, |value, (position, letter)| {
        let pair = value.as_pair().ok_or_else(|| dead_end(path, &path[position + 1..], start))?;
        Ok(if letter == b'a' { pair.car() } else { pair.cdr() })
    })
}

/// The error for a `path` of which only the end, `followed`, leads anywhere from `start`.
#[cold]
fn dead_end(path: &str, followed: &str, start: Value) -> Error {
    let expected = match followed {
        "" => "a pair".into(),
        _ if !path[1..].contains('a') => format!("a list of length {} or more", path.len()),
        _ => format!("a pair whose c{followed}r is a pair"),
    };
    Error::wrong_type(&expected, start)
}

macro_rules! cxr_table {
    ($($path:ident)*) => {&[$(Primitive {
        name: concat!("c", stringify!($path), "r"),
        arity: Arity { minimum: 1, maximum: Some(1) },
        intrinsic: Some(Intrinsic::Cxr(stringify!($path))),
        help: concat!(
            "`(c", stringify!($path), "r pair)`: Takes the car for each `a` and the cdr for each `d` in the name, from right to left."
        ),
        needs: None,
        pure: true,
        function: primitive_function!(concat!("c", stringify!($path), "r"), |_, arguments| {
            follow(stringify!($path), arguments[0])
        }),
    }),*]};
}

pub(super) static CXR_TABLE: &[Primitive] = cxr_table! {
    a d aa ad da dd aaa aad ada add daa dad dda ddd
    aaaa aaad aada aadd adaa adad adda addd daaa daad dada dadd ddaa ddad ddda dddd
};

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use crate::equality::{equal, eqv};
    use crate::list::{find_pair, last_cdr};
    use crate::value::Pair;
    use crate::{Error, FromValue, List, Result, Runtime, Sought, Types, Value};

    /// `(pair? object)`: Whether the object is a pair, as every list but the empty one is.
    #[primitive("pair?", Is(Types::PAIR))]
    fn is_pair(value: Value) -> bool {
        value.as_pair().is_some()
    }

    /// `(null? object)`: Whether the object is the empty list.
    #[primitive("null?", Is(Types::NULL))]
    fn is_null(value: Value) -> bool {
        value == Value::NULL
    }

    /// `(list? object)`: Whether the object is the empty list, or a chain of pairs that ends in it.
    #[primitive("list?")]
    fn is_list(value: Value) -> bool {
        List::from_value(value).is_some()
    }

    /// `(cons first rest)`: A new pair of `first` and `rest`. If `rest` is a list, that is a list
    /// with `first` at the front.
    #[primitive(Cons)]
    fn cons(runtime: &mut Runtime, car: Value, cdr: Value) -> Value {
        runtime.heap.cons(car, cdr)
    }

    /// `(set-car! pair object)`: Replaces the first part of the pair with the object.
    #[primitive("set-car!", SetPair(0))]
    fn set_car(runtime: &mut Runtime, pair: Pair, value: Value) {
        runtime.heap.store(&pair.fields()[0], value);
    }

    /// `(set-cdr! pair object)`: Replaces the second part of the pair with the object.
    #[primitive("set-cdr!", SetPair(1))]
    fn set_cdr(runtime: &mut Runtime, pair: Pair, value: Value) {
        runtime.heap.store(&pair.fields()[1], value);
    }

    /// `(list object ...)`: A new list of the objects.
    #[primitive(List)]
    fn list(runtime: &mut Runtime, items: &[Value]) -> Result {
        runtime.heap.check_pairs(items.len()).map(|()| runtime.heap.list(items))
    }

    /// `(make-list length [fill])`: A new list of `length` items, each of which is `fill` if that
    /// is given.
    #[primitive]
    fn make_list(runtime: &mut Runtime, length: usize, fill: Option<Value>) -> Result {
        runtime.heap.check_pairs(length)?;
        let items = std::iter::repeat_n(fill.unwrap_or(Value::UNSPECIFIED), length);
        Ok(runtime.heap.prepend(items, Value::NULL))
    }

    /// `(length list)`: How many items the list has.
    #[primitive(ListLength)]
    fn length(list: List) -> usize {
        list.length()
    }

    /// Refuses a list that could never fit, before a loop sets out to make it.
    #[primitive("%check-room-for-pairs")]
    fn check_room_for_pairs(runtime: &Runtime, count: Value) -> Result<()> {
        runtime.heap.check_pairs(count.to().unwrap_or(usize::MAX))
    }

    /// `(append list ...)`: Joins the lists end to end. The result shares the last list, and copies
    /// the others.
    #[primitive(Append)]
    fn append(runtime: &mut Runtime, lists: &[Value]) -> Result {
        let Some((&last, others)) = lists.split_last() else { return Ok(Value::NULL) };
        others.iter().rev().try_fold(last, |tail, list| {
            let list = list.to::<List>()?;
            runtime.heap.check_pairs(list.length())?;
            Ok(runtime.heap.prepend(list.iter(), tail))
        })
    }

    /// `(reverse list)`: A new list of the items in the opposite order.
    #[primitive(Reverse)]
    fn reverse(runtime: &mut Runtime, list: Value) -> Result {
        let mut reversed = Value::NULL;
        find_pair(list, |pair| {
            reversed = runtime.heap.cons(pair.car(), reversed);
            runtime.heap.check_overflow(0).map(|()| false)
        })?;
        Ok(reversed)
    }

    fn too_short(list: Value, index: u64) -> Error {
        Error::new(format!("index {index} is out of range for"), &[list])
    }

    /// `(list-tail list count)`: What is left of the list after its first `count` items.
    #[primitive]
    fn list_tail(list: Value, index: u64) -> Result {
        let walk =
            |from, steps| (0..steps).try_fold(from, |rest: Value, _| rest.as_pair().map(Pair::cdr));
        // Every index is valid in a circular list. Detect the cycle, so that a huge index stays
        // quick.
        let (mut rest, mut left, mut stretch) = (list, index, 1 << 16);
        while left > stretch {
            let landmark = rest;
            for lap in 1..=stretch {
                rest = walk(rest, 1).ok_or_else(|| too_short(list, index))?;
                left -= 1;
                if rest == landmark {
                    left %= lap;
                    break;
                }
            }
            stretch *= 2;
        }
        walk(rest, left).ok_or_else(|| too_short(list, index))
    }

    fn pair_at(list: Value, index: u64) -> Result<Pair> {
        list_tail(list, index)?.as_pair().ok_or_else(|| too_short(list, index))
    }

    /// `(list-ref list index)`: The item at `index`, counting from 0.
    #[primitive]
    fn list_ref(list: Value, index: u64) -> Result {
        pair_at(list, index).map(Pair::car)
    }

    /// `(list-set! list index object)`: Replaces the item at `index`, counting from 0.
    #[primitive("list-set!")]
    fn list_set(runtime: &mut Runtime, list: Value, index: u64, value: Value) -> Result<()> {
        pair_at(list, index).map(|pair| set_car(runtime, pair, value))
    }

    /// `(list-copy list)`: A new list of the same items. The items themselves are not copied.
    #[primitive]
    fn list_copy(runtime: &mut Runtime, list: Value) -> Result {
        let tail = last_cdr(list).ok_or_else(|| Error::wrong_type("a finite list", list))?;
        let pairs = std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair());
        runtime.heap.check_pairs(pairs.clone().count())?;
        Ok(runtime.heap.prepend(pairs.map(Pair::car), tail))
    }

    #[inline]
    fn find_member(list: Value, matches: impl Fn(Value) -> Result<bool>) -> Result<Option<Value>> {
        Ok(find_pair(list, |pair| matches(pair.car()))?.map(Pair::value))
    }

    #[inline]
    fn find_entry(alist: Value, matches: impl Fn(Value) -> Result<bool>) -> Result<Option<Value>> {
        let entry = |pair: Pair| {
            pair.car().as_pair().ok_or_else(|| Error::wrong_type("a list of pairs", alist))
        };
        Ok(find_pair(alist, |pair| matches(entry(pair)?.car()))?.map(Pair::car))
    }

    /// `(memq object list)`: The rest of the list from the first item that is `eq?` to the object,
    /// or `#f` if there is none.
    #[primitive(Search(Sought { in_entries: false, by_identity: true }))]
    fn memq(item: Value, list: Value) -> Result<Option<Value>> {
        find_member(list, |other| Ok(item == other))
    }

    /// `(memv object list)`: The rest of the list from the first item that is `eqv?` to the object,
    /// or `#f` if there is none.
    #[primitive(Search(Sought { in_entries: false, by_identity: false }))]
    fn memv(item: Value, list: Value) -> Result<Option<Value>> {
        find_member(list, |other| Ok(eqv(item, other)))
    }

    #[primitive("%member", Search(Sought { in_entries: false, by_identity: false }))]
    fn member(runtime: &Runtime, item: Value, list: Value) -> Result<Option<Value>> {
        find_member(list, |other| equal(item, other, &runtime.heap.meter))
            .map_err(|error| error.within("member"))
    }

    /// `(assq key pairs)`: The first pair in the list `pairs` whose car is `eq?` to `key`, or `#f`
    /// if there is none.
    #[primitive(Search(Sought { in_entries: true, by_identity: true }))]
    fn assq(key: Value, alist: Value) -> Result<Option<Value>> {
        find_entry(alist, |other| Ok(key == other))
    }

    /// `(assv key pairs)`: The first pair in the list `pairs` whose car is `eqv?` to `key`, or `#f`
    /// if there is none.
    #[primitive(Search(Sought { in_entries: true, by_identity: false }))]
    fn assv(key: Value, alist: Value) -> Result<Option<Value>> {
        find_entry(alist, |other| Ok(eqv(key, other)))
    }

    #[primitive("%assoc", Search(Sought { in_entries: true, by_identity: false }))]
    fn assoc(runtime: &Runtime, key: Value, alist: Value) -> Result<Option<Value>> {
        find_entry(alist, |other| equal(key, other, &runtime.heap.meter))
            .map_err(|error| error.within("assoc"))
    }
}
