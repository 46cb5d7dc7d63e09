//! The grammar of Graphviz's language: a file as the nodes and edges that Graphviz would draw.
//!
//! These are Graphviz's rules, which `dot -Tcanon` shows:
//! - A node or edge takes the defaults that hold where it is first named. Later defaults pass it by.
//! - A subgraph inherits its parent's defaults. Opened again under the same name and parent, it still
//!   has its own defaults and its nodes.
//! - A subgraph at the end of an edge stands for all its nodes.
//! - An edge that is named again changes the attributes of the first, if both have the same `key` or
//!   the graph is `strict`. Otherwise it is a second edge.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::attributes::{Attributes, Values};
use super::tokens::{Id, Tokens};
use crate::Result;
use crate::format::text::Text;
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};

/// The deepest nesting of subgraphs. The parser recurses, so this bounds its stack.
const MAX_DEPTH: usize = 100;

pub struct Node<'a> {
    pub name: Cow<'a, str>,
    pub attributes: Attributes,
    /// Whether it is in a subgraph that is named or titled as a legend.
    pub is_in_legend: bool,
    /// Where the file first names it.
    pub offset: usize,
}

pub struct Edge {
    /// The node before `->`, as a place in [`Graph::nodes`].
    pub tail: u32,
    pub head: u32,
    pub attributes: Attributes,
    pub offset: usize,
}

#[derive(Default)]
pub struct Graph<'a> {
    pub name: Cow<'a, str>,
    pub nodes: Vec<Node<'a>>,
    pub edges: Vec<Edge>,
    pub values: Values<'a>,
    /// The attributes of the outermost graph.
    pub settings: FxHashMap<Cow<'a, str>, Id<'a>>,
}

/// What stands before the first `{`.
pub struct Header<'a> {
    is_strict: bool,
    is_directed: bool,
    name: Cow<'a, str>,
}

/// A place in [`Parser::subgraphs`].
type SubgraphId = usize;
const OUTERMOST: SubgraphId = 0;

#[derive(Default)]
struct Subgraph {
    parent: SubgraphId,
    /// What its own `node [...]` and `edge [...]` have said so far.
    defaults: Defaults,
    /// Its nodes, those of its subgraphs included.
    nodes: Vec<u32>,
    is_legend: bool,
}

#[derive(Clone, Copy, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

/// The subgraph whose statements are being read.
#[derive(Clone, Copy)]
struct Scope {
    subgraph: SubgraphId,
    inherited: Defaults,
    depth: usize,
}

/// What stands on one side of `->`.
enum End {
    Nodes(Vec<u32>),
    Subgraph(SubgraphId),
}

/// The number of an edge's attribute `key`, if it has one.
type EdgeKey = Option<usize>;

/// The attributes that a statement lists.
#[derive(Default)]
struct List<'a> {
    attributes: Attributes,
    key: EdgeKey,
    /// All attributes as they were written, if they are those of a graph.
    settings: Vec<(Cow<'a, str>, Id<'a>)>,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Graph<'a>,
    is_strict: bool,
    node_named: FxHashMap<Cow<'a, str>, u32>,
    subgraphs: Vec<Subgraph>,
    /// A subgraph's name is its own only within its parent.
    subgraph_named: FxHashMap<(SubgraphId, Cow<'a, str>), SubgraphId>,
    memberships: FxHashSet<(SubgraphId, u32)>,
    keys: FxHashMap<Cow<'a, str>, usize>,
    /// The edges that can be named again, by tail, head and key; in a strict graph, without the key.
    /// Each has its place in the graph, and its key.
    known_edges: FxHashMap<(u32, u32, EdgeKey), (usize, EdgeKey)>,
    /// How many edges the statements have named, with repeats.
    edges_named: usize,
}

pub fn header<'a>(tokens: &mut Tokens<'a>) -> Result<Header<'a>> {
    let expected = tokens.unexpected("`digraph`");
    let mut keyword = tokens.name("`digraph`")?;
    let is_strict = keyword.is_keyword("strict");
    if is_strict {
        keyword = tokens.name("`digraph`")?;
    }
    let is_directed = keyword.is_keyword("digraph");
    if !is_directed && !keyword.is_keyword("graph") {
        return Err(expected);
    }
    let name = if tokens.sees("{") { Cow::default() } else { tokens.value()?.text };
    if !tokens.sees("{") {
        return Err(tokens.unexpected("`{`"));
    }
    Ok(Header { is_strict, is_directed, name })
}

pub fn parse(text: &Text) -> Result<Graph<'_>> {
    let mut tokens = Tokens::new(text)?;
    let Header { is_strict, is_directed, name } = header(&mut tokens)?;
    if !is_directed {
        return Err(tokens.error("this graph is undirected; an automaton is a `digraph`"));
    }
    let mut parser = Parser {
        tokens,
        graph: Graph { name, ..Graph::default() },
        is_strict,
        node_named: FxHashMap::default(),
        subgraphs: vec![Subgraph::default()],
        subgraph_named: FxHashMap::default(),
        memberships: FxHashSet::default(),
        keys: FxHashMap::default(),
        known_edges: FxHashMap::default(),
        edges_named: 0,
    };
    parser.body(&Scope { subgraph: OUTERMOST, inherited: Defaults::default(), depth: 0 })?;
    parser.tokens.take(";")?;
    if !parser.tokens.is_done() {
        return Err(parser.tokens.unexpected("the end of the file after one graph"));
    }
    for legend in parser.subgraphs.iter().filter(|subgraph| subgraph.is_legend) {
        for &node in &legend.nodes {
            parser.graph.nodes[node as usize].is_in_legend = true;
        }
    }
    Ok(parser.graph)
}

fn names_a_legend(text: &str) -> bool {
    let text = text.to_lowercase();
    let title = text.trim_start_matches("cluster").trim_matches(|character: char| !character.is_alphabetic());
    title == "legend" || title == "key"
}

impl<'a> Parser<'a> {
    /// Reads statements in braces.
    fn body(&mut self, scope: &Scope) -> Result<()> {
        self.tokens.expect("{")?;
        while !self.tokens.take("}")? {
            if !self.tokens.take(";")? {
                self.statement(scope)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, scope: &Scope) -> Result<()> {
        let offset = self.tokens.offset();
        match self.name_unless_brace("a statement or `}`")? {
            Some(id) if id.is_keyword("node") || id.is_keyword("edge") => {
                let list = self.list(false)?;
                let own = &mut self.subgraphs[scope.subgraph].defaults;
                let defaults = if id.is_keyword("node") { &mut own.node } else { &mut own.edge };
                *defaults = defaults.overridden_by(&list.attributes);
            }
            Some(id) if id.is_keyword("graph") => {
                for (name, value) in self.list(true)?.settings {
                    self.set_for_graph(name, value, scope);
                }
            }
            Some(id) if self.tokens.take("=")? => {
                let value = self.tokens.value()?;
                self.set_for_graph(id.text, value, scope);
            }
            first => self.nodes_or_edges(first, offset, scope)?,
        }
        Ok(())
    }

    fn set_for_graph(&mut self, name: Cow<'a, str>, value: Id<'a>, scope: &Scope) {
        if scope.subgraph == OUTERMOST {
            self.graph.settings.insert(name, value);
        } else if name == "label" {
            self.subgraphs[scope.subgraph].is_legend |= names_a_legend(&value.text);
        }
    }

    fn name_unless_brace(&mut self, what: &str) -> Result<Option<Id<'a>>> {
        if self.tokens.sees("{") { Ok(None) } else { self.tokens.name(what).map(Some) }
    }

    fn defaults(&self, scope: &Scope) -> Defaults {
        let own = &self.subgraphs[scope.subgraph].defaults;
        Defaults {
            node: scope.inherited.node.overridden_by(&own.node),
            edge: scope.inherited.edge.overridden_by(&own.edge),
        }
    }

    fn nodes_or_edges(&mut self, first: Option<Id<'a>>, offset: usize, scope: &Scope) -> Result<()> {
        let mut chain = vec![self.end(first, offset, scope)?];
        while self.tokens.take("->")? {
            let next = self.name_unless_brace("the target of an edge")?;
            chain.push(self.end(next, offset, scope)?);
        }
        let list = self.list(false)?;
        if let [End::Nodes(nodes)] = &chain[..] {
            for &node in nodes {
                let attributes = &mut self.graph.nodes[node as usize].attributes;
                *attributes = attributes.overridden_by(&list.attributes);
            }
        }
        let attributes = self.defaults(scope).edge.overridden_by(&list.attributes);
        for step in chain.windows(2) {
            let tails = self.nodes_of(&step[0]).len();
            let heads = self.nodes_of(&step[1]).len();
            let count = tails.saturating_mul(heads);
            self.edges_named = self.edges_named.saturating_add(count);
            if self.edges_named > MAX_TRANSITIONS {
                return Err(self.tokens.error(format!("there are more than {MAX_TRANSITIONS} edges")));
            }
            for pair in 0..count {
                let tail = self.nodes_of(&step[0])[pair / heads];
                let head = self.nodes_of(&step[1])[pair % heads];
                self.add_edge(Edge { tail, head, attributes, offset }, &list);
            }
        }
        Ok(())
    }

    fn nodes_of<'s>(&'s self, end: &'s End) -> &'s [u32] {
        match end {
            End::Nodes(nodes) => nodes,
            End::Subgraph(subgraph) => &self.subgraphs[*subgraph].nodes,
        }
    }

    /// Adds an edge, or gives the statement's attributes to the same edge that is already there.
    fn add_edge(&mut self, edge: Edge, list: &List) {
        if !self.is_strict && list.key.is_none() {
            self.graph.edges.push(edge);
            return;
        }
        let identity = (edge.tail, edge.head, list.key.filter(|_| !self.is_strict));
        match self.known_edges.entry(identity) {
            Entry::Vacant(entry) => {
                entry.insert((self.graph.edges.len(), list.key));
                self.graph.edges.push(edge);
            }
            Entry::Occupied(entry) => {
                let (place, key) = *entry.get();
                // Another key asks for a second edge, which a strict graph drops.
                if list.key.is_none() || list.key == key {
                    let attributes = &mut self.graph.edges[place].attributes;
                    *attributes = attributes.overridden_by(&list.attributes);
                }
            }
        }
    }

    /// Reads a subgraph, or nodes with commas between them. The first name has been read, if there is one.
    fn end(&mut self, first: Option<Id<'a>>, offset: usize, scope: &Scope) -> Result<End> {
        let Some(first) = first.filter(|id| !id.is_keyword("subgraph")) else {
            return self.subgraph(scope).map(End::Subgraph);
        };
        let mut nodes = vec![self.node(first, offset, scope)?];
        while self.tokens.take(",")? {
            let next = self.tokens.name("a node")?;
            nodes.push(self.node(next, offset, scope)?);
        }
        Ok(End::Nodes(nodes))
    }

    fn subgraph(&mut self, scope: &Scope) -> Result<SubgraphId> {
        if scope.depth == MAX_DEPTH {
            return Err(self.tokens.error(format!("subgraphs are nested more than {MAX_DEPTH} deep")));
        }
        let name = self.name_unless_brace("`{`")?;
        let is_legend = name.as_ref().is_some_and(|name| names_a_legend(&name.text));
        let fresh = self.subgraphs.len();
        let subgraph = match name {
            Some(name) => *self.subgraph_named.entry((scope.subgraph, name.text)).or_insert(fresh),
            None => fresh,
        };
        if subgraph == fresh {
            self.subgraphs.push(Subgraph { parent: scope.subgraph, is_legend, ..Subgraph::default() });
        }
        self.body(&Scope { subgraph, inherited: self.defaults(scope), depth: scope.depth + 1 })?;
        Ok(subgraph)
    }

    fn node(&mut self, name: Id<'a>, offset: usize, scope: &Scope) -> Result<u32> {
        while self.tokens.take(":")? {
            self.tokens.name("a port")?;
        }
        let fresh = self.graph.nodes.len();
        let node = *self.node_named.entry(name.text.clone()).or_insert(fresh as u32);
        if node as usize == fresh {
            if fresh == MAX_FILE_STATES {
                return Err(self.tokens.error(format!("there are more than {MAX_FILE_STATES} nodes")));
            }
            let attributes = self.defaults(scope).node;
            self.graph.nodes.push(Node { name: name.text, attributes, is_in_legend: false, offset });
        }
        let mut subgraph = scope.subgraph;
        while subgraph != OUTERMOST && self.memberships.insert((subgraph, node)) {
            self.subgraphs[subgraph].nodes.push(node);
            subgraph = self.subgraphs[subgraph].parent;
        }
        if self.memberships.len() > MAX_TRANSITIONS {
            return Err(self
                .tokens
                .error(format!("the subgraphs hold more than {MAX_TRANSITIONS} nodes in all")));
        }
        Ok(node)
    }

    /// Reads any number of `[name=value ...]`.
    fn list(&mut self, is_of_graph: bool) -> Result<List<'a>> {
        let mut list = List::default();
        while self.tokens.take("[")? {
            while !self.tokens.take("]")? {
                let name = self.tokens.name("an attribute or `]`")?.text;
                self.tokens.expect("=")?;
                let value = self.tokens.value()?;
                if is_of_graph {
                    list.settings.push((name, value));
                } else if name == "key" {
                    let fresh = self.keys.len();
                    list.key = Some(*self.keys.entry(value.text).or_insert(fresh));
                } else {
                    list.attributes.set(&name, value, &mut self.graph.values);
                }
                if !self.tokens.take(",")? {
                    self.tokens.take(";")?;
                }
            }
        }
        Ok(list)
    }
}
