//! Directed graphs: reachability and strongly connected components.

mod edges;
pub mod transitions;

/// The successors of each of the nodes `0..count`.
#[derive(Debug)]
pub struct Graph {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Graph {
    pub fn new(count: usize, edges: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        // The counts are stored two places on. Then `starts[source + 1]` serves as the cursor while the targets are
        // filled in, and ends up at the start of the next node.
        let mut starts = vec![0; count + 2];
        for (source, _) in edges.clone() {
            starts[source + 2] += 1;
        }
        for node in 2..count + 2 {
            starts[node] += starts[node - 1];
        }
        let mut targets = vec![0; starts[count + 1] as usize];
        for (source, target) in edges {
            targets[starts[source + 1] as usize] = target as u32;
            starts[source + 1] += 1;
        }
        starts.pop();
        Self { starts, targets }
    }

    fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.targets[self.starts[node] as usize..self.starts[node + 1] as usize]
            .iter()
            .map(|&target| target as usize)
    }

    /// For each node, whether a path leads to it from one of the `roots`.
    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut seen = vec![false; self.count()];
        let mut stack: Vec<_> = roots.into_iter().collect();
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                stack.extend(self.successors(node).filter(|&next| !seen[next]));
            }
        }
        seen
    }

    /// All nodes, in depth-first postorder: each comes after its successors, except those that close a cycle.
    pub fn successors_first(&self) -> Vec<usize> {
        let mut seen = vec![false; self.count()];
        let mut order = Vec::new();
        let mut path = Vec::new();
        for root in 0..self.count() {
            if !std::mem::replace(&mut seen[root], true) {
                path.push((root, self.successors(root)));
            }
            while let Some((node, successors)) = path.last_mut() {
                if let Some(next) = successors.find(|&next| !std::mem::replace(&mut seen[next], true)) {
                    path.push((next, self.successors(next)));
                } else {
                    order.push(*node);
                    path.pop();
                }
            }
        }
        order
    }

    /// For each node, the number of its strongly connected component, which is below the node count.
    ///
    /// This is Gabow's path-based algorithm, with a stack of its own so that long paths are safe.
    pub fn components(&self) -> Vec<u32> {
        const NONE: u32 = u32::MAX;
        let mut depth = vec![NONE; self.count()];
        let mut component = vec![NONE; self.count()];
        let mut open = Vec::new();
        let mut boundaries = Vec::new();
        let mut path = Vec::new();
        for root in 0..self.count() {
            let mut entering = Some(root).filter(|&root| depth[root] == NONE);
            loop {
                if let Some(node) = entering.take() {
                    depth[node] = open.len() as u32;
                    boundaries.push(depth[node]);
                    open.push(node);
                    path.push((node, self.successors(node)));
                }
                let Some((node, successors)) = path.last_mut() else { break };
                match successors.next() {
                    Some(next) if depth[next] == NONE => entering = Some(next),
                    Some(next) if component[next] == NONE => {
                        while boundaries.pop_if(|boundary| *boundary > depth[next]).is_some() {}
                    }
                    Some(_) => {}
                    None => {
                        if boundaries.pop_if(|boundary| *boundary == depth[*node]).is_some() {
                            for member in open.drain(depth[*node] as usize..) {
                                component[member] = *node as u32;
                            }
                        }
                        path.pop();
                    }
                }
            }
        }
        component
    }
}
