//! The one algorithm on graphs that both the checker and the optimiser need.

/// The strongly connected components of a graph, each after those that it leads to.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    let mut low = vec![0; edges.len()];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut path = if low[root] == 0 { vec![(root, 0, 0)] } else { Vec::new() };
        while let Some((node, next, number)) = path.last_mut() {
            if *number == 0 {
                open.push(*node);
                *number = open.len();
                low[*node] = *number;
            }
            match edges[*node].get(*next) {
                Some(&target) if low[target] == 0 => path.push((target, 0, 0)),
                Some(&target) => {
                    low[*node] = low[*node].min(low[target]);
                    *next += 1;
                }
                None => {
                    if low[*node] == *number {
                        let component = open.split_off(*number - 1);
                        for &member in component.iter() {
                            low[member] = DONE;
                        }
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}
