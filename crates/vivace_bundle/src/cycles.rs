//! Finds the members of cycles in a directed graph.

/// For each of `count` vertices, whether it shares a cycle with another.
pub fn in_cycles<I: Iterator<Item = usize>>(count: usize, edges: impl Fn(usize) -> I) -> Vec<bool> {
    let mut cyclic = vec![false; count];
    cycles(count, edges).into_iter().flatten().for_each(|member| cyclic[member] = true);
    cyclic
}

/// The sets of two or more vertices that all lead to each other.
pub fn cycles<I: Iterator<Item = usize>>(count: usize, edges: impl Fn(usize) -> I) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    let mut found = Vec::new();
    // 0 is unvisited; otherwise the lowest height on `open` that the vertex can reach, from 1.
    let mut low = vec![0; count];
    let mut open = Vec::new();
    for first in 0..count {
        let mut path = Vec::new();
        let mut next = (low[first] == 0).then_some(first);
        loop {
            if let Some(vertex) = next.take() {
                open.push(vertex);
                low[vertex] = open.len();
                path.push((vertex, open.len(), edges(vertex)));
            }
            let Some((vertex, height, targets)) = path.last_mut() else { break };
            let (vertex, height) = (*vertex, *height);
            match targets.next() {
                Some(target) if low[target] == 0 => next = Some(target),
                Some(target) => low[vertex] = low[vertex].min(low[target]),
                None => {
                    path.pop();
                    if low[vertex] == height {
                        found.extend((open.len() > height).then(|| open[height - 1..].to_vec()));
                        open.drain(height - 1..).for_each(|member| low[member] = DONE);
                    } else if let Some((parent, ..)) = path.last() {
                        low[*parent] = low[*parent].min(low[vertex]);
                    }
                }
            }
        }
    }
    found
}
