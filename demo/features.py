"""Features in mapget's JSON, and the tiles that they belong to."""

import math
from dataclasses import dataclass, field

LEVEL = 15


def tile_id(lon, lat):
    """The packed id, as mapget counts from release 2026.3.3 on."""
    size = 180 / 2**LEVEL
    x = math.floor(lon / size) % 2 ** (LEVEL + 1)
    y = math.floor(lat / size) % 2**LEVEL
    packed = 1 << (16 + LEVEL)
    for bit in range(LEVEL + 1):
        packed |= (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1)
    return packed - 2**32 if packed >= 2**31 else packed


def _positions(places):
    return [[round(lon, 7), round(lat, 7), 0.0] for lon, lat in places]


def point(place):
    return {"type": "MultiPoint", "coordinates": _positions([place])}


def line(places):
    return {"type": "LineString", "coordinates": _positions(places)}


def lines(parts):
    if len(parts) == 1:
        return line(parts[0])
    return {"type": "GeometryCollection", "geometries": [line(part) for part in parts]}


def polygon(shape):
    rings = [shape.exterior, *shape.interiors]
    return {"type": "Polygon", "coordinates": [_positions(ring.coords) for ring in rings]}


@dataclass
class Feature:
    layer: str
    type: str
    osm_id: int
    anchor: tuple  # The place that decides its tile.
    geometry: dict
    properties: dict
    attributes: list = field(default_factory=list)  # of (layer, name, fields)
    relations: list = field(default_factory=list)

    @property
    def tile(self):
        return tile_id(*self.anchor)

    @property
    def id(self):
        return f"{self.type}.{self.tile}.{self.osm_id}"

    def relate(self, name, target, **more):
        relation = {"name": name, "target": target.id, **more}
        if relation not in self.relations:
            self.relations.append(relation)

    def to_json(self):
        properties = {key: value for key, value in self.properties.items() if value is not None}
        if self.attributes:
            properties["layer"] = _attribute_layers(self.attributes)
        return {
            "type": "Feature",
            "id": self.id,
            "typeId": self.type,
            "tileId": self.tile,
            "osmId": self.osm_id,
            "geometry": self.geometry,
            "properties": properties,
            **({"relations": self.relations} if self.relations else {}),
        }


def _attribute_layers(attributes):
    layers = {}
    for layer, name, fields in attributes:
        layers.setdefault(layer, {}).setdefault(name, []).append(fields)
    for members in layers.values():
        has_repeats = any(len(values) > 1 for values in members.values())
        members.update({name: values[0] for name, values in members.items() if len(values) == 1})
        if has_repeats:
            members["_multimap"] = True
    return layers
