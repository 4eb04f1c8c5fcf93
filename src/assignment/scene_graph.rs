//! Task `scene-graph`: where each part of a jointed figure is in the world.

use glam::Mat4;

/// One part of a figure. When its parent moves, it is carried along.
#[derive(Debug)]
#[allow(dead_code)] // a stub does not read `parent`
pub struct Node {
    /// The index of its parent, which may come before it or after it in the list. `None` is the world.
    pub parent: Option<usize>,
    pub parent_from_node: Mat4,
}

/// Returns `world_from_node` for each of the `nodes`, in their order. No node is its own ancestor.
pub fn world_matrices(nodes: &[Node]) -> Vec<Mat4> {
    // BEGIN scene-graph
    fn world_from(node: &Node, nodes: &[Node]) -> Mat4 {
        match node.parent {
            Some(parent) => world_from(&nodes[parent], nodes) * node.parent_from_node,
            None => node.parent_from_node,
        }
    }
    nodes.iter().map(|node| world_from(node, nodes)).collect()
    // END scene-graph
}
