"""A tree on the vertices 1..k, hung from vertex 1."""

from collections.abc import Sequence

from highway_verify.model.errors import InputError


class RootedTree:
    """Parents, depths and path tops. Vertex 0 stands above the root."""

    def __init__(self, edges: Sequence[tuple[int, int]]) -> None:
        self.size = len(edges) + 1
        neighbours: list[list[int]] = [[] for _ in range(self.size + 1)]
        for position, (one, other) in enumerate(edges, 1):
            for vertex in (one, other):
                if type(vertex) is not int or not 1 <= vertex <= self.size:
                    raise InputError(
                        f"edge {position}: vertex {vertex!r} is not one of 1..{self.size}, "
                        f"the vertices of a tree with {len(edges)} edges"
                    )
            neighbours[one].append(other)
            neighbours[other].append(one)

        self.parent = [0] * (self.size + 1)
        self.depth = [0] * (self.size + 1)
        self.depth[1] = 1
        self.top_down = [1]
        # Skew-binary jump pointers find a path's top in logarithmic time and linear memory.
        self._jump = [0] * (self.size + 1)
        for vertex in self.top_down:
            for child in neighbours[vertex]:
                if not self.depth[child]:
                    self._attach(child, vertex)
        if len(self.top_down) < self.size:
            stray = self.depth.index(0, 1)
            raise InputError(f"the edges are not a tree: vertex {stray} is not joined to vertex 1")

    def _attach(self, child: int, parent: int) -> None:
        depth, jump = self.depth, self._jump
        self.parent[child] = parent
        depth[child] = depth[parent] + 1
        hop = jump[parent]
        equal_hops = depth[parent] - depth[hop] == depth[hop] - depth[jump[hop]]
        jump[child] = jump[hop] if equal_hops else parent
        self.top_down.append(child)

    def top(self, one: int, other: int) -> int:
        """The vertex of the path between two vertices that is nearest the root."""
        depth, jump, parent = self.depth, self._jump, self.parent
        if depth[one] < depth[other]:
            one, other = other, one
        while depth[one] > depth[other]:
            one = jump[one] if depth[jump[one]] >= depth[other] else parent[one]
        while one != other:
            if jump[one] == jump[other]:
                one, other = parent[one], parent[other]
            else:
                one, other = jump[one], jump[other]
        return one

    def climb(self, vertex: int, ancestor: int) -> list[int]:
        """The vertices from `vertex` up to, and without, `ancestor`."""
        path = []
        while vertex != ancestor:
            path.append(vertex)
            vertex = self.parent[vertex]
        return path
