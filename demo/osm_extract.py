"""Reads an OpenStreetMap extract into plain records. Its ways may be cut off at the edge."""

from dataclasses import dataclass

import osmium
from shapely import LineString, Polygon, box
from shapely.ops import polygonize, unary_union


@dataclass
class Way:
    id: int
    tags: dict
    nodes: list
    is_whole: bool


@dataclass
class Relation:
    id: int
    tags: dict
    members: list  # of (type, id, role)


class Extract:
    def __init__(self, path):
        self.places = {}
        self.node_tags = {}
        self.ways = {}
        self.relations = []
        for item in osmium.FileProcessor(path):
            self._add(item)
        lons, lats = zip(*self.places.values())
        self.area = box(min(lons), min(lats), max(lons), max(lats))

    def _add(self, item):
        tags = dict(item.tags)
        if item.is_node():
            self.places[item.id] = (item.lon, item.lat)
            if tags:
                self.node_tags[item.id] = tags
        elif item.is_way():
            nodes = [node.ref for node in item.nodes if node.ref in self.places]
            if len(nodes) > 1:
                self.ways[item.id] = Way(item.id, tags, nodes, len(nodes) == len(item.nodes))
        elif item.is_relation():
            members = [(member.type, member.ref, member.role) for member in item.members]
            self.relations.append(Relation(item.id, tags, members))

    def line(self, nodes):
        return [self.places[node] for node in nodes]

    def member_ways(self, relation, roles):
        return [
            self.ways[ref]
            for kind, ref, role in relation.members
            if kind == "w" and ref in self.ways and role in roles
        ]

    def polygons(self):
        """Yields (id, tags, polygon). Ids of relations are negative."""
        for way in self.ways.values():
            is_ring = way.nodes[0] == way.nodes[-1] or not way.is_whole
            if is_ring and len(set(way.nodes)) > 2:
                yield from _valid(way.id, way.tags, Polygon(self.line(way.nodes)))
        for relation in self.relations:
            if relation.tags.get("type") == "multipolygon":
                outer, inner = (self._enclosed(relation, role) for role in ("outer", "inner"))
                yield from _valid(-relation.id, relation.tags, outer.difference(inner))

    def _enclosed(self, relation, role):
        lines = [LineString(self.line(way.nodes)) for way in self.member_ways(relation, [role])]
        return unary_union(list(polygonize(lines)))


def _valid(osm_id, tags, shape):
    parts = [part for part in getattr(shape, "geoms", [shape]) if part.geom_type == "Polygon"]
    parts = [part for part in parts if part.is_valid and part.area > 0]
    if parts:
        yield osm_id, tags, max(parts, key=lambda part: part.area)
