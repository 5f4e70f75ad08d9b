"""Seeded random tiles with every kind of value, id, geometry, validity and relation.

Usage: python random_source.py PORT. For the newest mapget. A tile's id is its seed.
"""

import random
import signal
import sys

import mapget
from mapget import Direction, GeomType, Point
from mapget import ValidityGeometryOffsetType as Offset

SCALARS = [
    *[True, False, 0, -1, 32767, -32768, 32768, 65535, 2**31, -(2**63), 2**53 + 1],
    *[0.0, 1.0, -2.5e-9, 1e300, float("nan"), float("inf")],
    *["", "a", "Straße 路 🚦", '"\\\n', "x" * 200, "y" * 20000],
]
NAMES = ["a", "b", "speed", "größe", "name", "id", "type", "geometry", "odd key", "start", "lon"]
TEXT_IDS = ["plain", "a.b", "100%", "ü ö", "%2E", "".join(map(chr, range(1, 128)))]
GEOMETRY_NAMES = [None, None, "centre", "kerb"]


def part(name, datatype, **more):
    return {"partId": name, "datatype": datatype, **more}


AREA = part("area", "STR")
TYPES = {
    "Way": [[AREA, part("wayId", "I64")], [part("code", "STR"), part("rank", "U32")]],
    "Sign": [[AREA, part("code", "STR"), part("rank", "U32", isOptional=True), part("n", "I32")]],
    "Blob": [[AREA, part("uuid", "UUID128"), part("n", "U64")]],
}


class Maker:
    def __init__(self, tile):
        self.tile = tile
        self.dice = random.Random(tile.tile_id().value)
        self.pick = self.dice.choice
        self.prefix = [("area", self.pick(TEXT_IDS))] if self.maybe() else []

    def maybe(self, chance=0.5):
        return self.dice.random() < chance

    def some(self, most):
        return range(self.dice.randint(0, most))

    def point(self):
        return Point(11 + self.dice.random(), 48 + self.dice.random(), self.pick([0, 512.3]))

    def value(self, depth=0):
        if depth > 2 or self.maybe(0.7):
            return self.pick(SCALARS)
        if self.maybe():
            return [self.value(depth + 1) for _ in self.some(3)]
        return {self.pick(NAMES): self.value(depth + 1) for _ in self.some(3)}

    def add_fields(self, owner):
        for name in self.dice.sample(NAMES, self.dice.randint(0, 4)):
            owner.add_field(name, self.value())

    def id_parts(self, type_id, n):
        if type_id == "Way":
            return [("wayId", self.pick([n, -n, 2**53 + n]))]
        if type_id == "Blob":
            return [("uuid", "0123456789abcdef"), ("n", 2**40 + n)]
        rank = [("rank", 7)] if self.maybe() else []
        return [("code", self.pick(TEXT_IDS)), *rank, ("n", n)]

    def reference(self):
        type_id = self.pick(list(TYPES))
        parts = [("area", self.pick(TEXT_IDS)), *self.id_parts(type_id, 5)]
        if type_id == "Way" and self.maybe():
            parts = [("code", self.pick(TEXT_IDS)), ("rank", 3)]
        return self.tile.new_feature_id(type_id, parts, self.pick([None, None, "Other/Map"]))

    def add_source_data(self, owner):
        if self.maybe(0.2):
            address = mapget.SourceDataAddress(self.pick([0, 8, 2**31 + 5]), 64)
            entries = [("Raw", self.pick(NAMES), address) for _ in range(self.pick([1, 3]))]
            owner.set_source_data_references(self.tile.new_source_data_references(entries))

    def geometry(self, owner, kind=None):
        kind = kind or self.pick([GeomType.POINTS, GeomType.LINE, GeomType.POLYGON, GeomType.MESH])
        geometry = owner.new_geometry(kind)
        counts = {GeomType.POINTS: [1, 1, 3], GeomType.LINE: [2, 9], GeomType.MESH: [3, 9]}
        points = [self.point() for _ in range(self.pick(counts.get(kind, [3, 6])))]
        is_closed = kind == GeomType.POLYGON and self.maybe()
        for point in points + points[:is_closed]:
            geometry.append(point)
        geometry.set_name(self.pick(GEOMETRY_NAMES))
        return geometry

    def add_validities(self, validities, sequence):
        for _ in self.some(3):
            way = self.pick(list(Direction.__members__.values()))
            name = self.pick(GEOMETRY_NAMES)
            offset = self.pick([Offset.BUFFER, Offset.RELATIVE_LENGTH, Offset.METRIC_LENGTH])
            start, end = (1, 4) if offset == Offset.BUFFER else (self.dice.random(), 1.0)
            makers = [
                lambda: validities.new_direction(way),
                lambda: validities.new_complete(way),
                lambda: validities.new_feature_id(self.reference(), way),
                lambda: validities.new_geom_name("kerb", way),
                lambda: validities.new_geometry(self.geometry(self.tile), way),
                lambda: validities.new_offset_point(offset, start, name, way),
                lambda: validities.new_offset_range(offset, start, end, name, way),
                lambda: validities.new_point(self.point(), name, way),
                lambda: validities.new_range(self.point(), self.point(), name, way),
            ]
            if sequence is not None:
                makers.append(lambda: validities.new_attr_point_index(sequence, 1, way))
                makers.append(lambda: validities.new_attr_point_index_range(sequence, 0, 2, way))
            validity = self.pick(makers)()
            if self.maybe(0.1):
                validity.set_feature_id(self.reference())

    def add_sequence(self, feature):
        line = self.geometry(feature.geom(), GeomType.LINE)
        sequence = self.tile.new_attr_point_sequence(feature, line)
        sequence.append_attr_point(1, self.point())
        self.add_source_data(sequence)
        return sequence

    def add_feature(self, n):
        type_id = self.pick(list(TYPES))
        area = [] if self.prefix else [("area", self.pick(TEXT_IDS))]
        feature = self.tile.new_feature(type_id, area + self.id_parts(type_id, n))
        self.add_source_data(feature)
        if self.maybe(0.3):
            self.pick([feature.add_line, feature.add_points])([self.point(), self.point()])
        elif self.maybe(0.2):
            feature.add_point(self.point())
        for _ in self.some(2):
            self.geometry(feature.geom())
        sequence = self.add_sequence(feature) if self.maybe(0.2) else None
        if self.maybe(0.8):
            self.add_fields(feature.attributes())
        for layer_name in self.dice.sample(["rules", "signs"], self.dice.randint(0, 2)):
            layer = feature.attribute_layers().new_layer(layer_name)
            for _ in self.some(3):
                attribute = layer.new_attribute(self.pick(["SPEED", "LIT", "TOLL"]))
                self.add_fields(attribute)
                self.add_source_data(attribute)
                if self.maybe():
                    self.add_validities(attribute.validity(), sequence)
        for _ in self.some(2):
            relation = feature.add_relation(self.pick(NAMES), self.reference())
            self.add_source_data(relation)
            for validities in (relation.source_validity, relation.target_validity):
                if self.maybe(0.3):
                    self.add_validities(validities(), None)

    def fill(self):
        if self.prefix:
            self.tile.set_prefix(self.prefix)
        if self.maybe():
            self.tile.set_legal_info("© Dice <b>Ltd</b>")
        if self.maybe():
            self.tile.set_ttl(60_000)
        if self.maybe(0.2):
            self.tile.add_warning("Mind the gap.")
        for n in self.some(20):
            self.add_feature(n + 1)
        if self.maybe(0.1):
            self.tile.set_error("Half done.")
            if self.maybe():
                self.tile.set_error_code(42)


def main():
    types = [{"name": name, "uniqueIdCompositions": ids} for name, ids in TYPES.items()]
    layers = {"Things": {"featureTypes": types}}
    server = mapget.DataSourceServer({"mapId": "Random", "layers": layers})
    server.on_tile_feature_request(lambda tile: Maker(tile).fill())
    server.go("127.0.0.1", int(sys.argv[1]))
    print("ready", flush=True)
    signal.pause()


main()
