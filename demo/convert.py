"""Makes the demo map from the OpenStreetMap extract of central Helsinki. See README.md."""

import gzip
import json
import re
import sys
from collections import defaultdict
from pathlib import Path

from shapely import LineString, Point
from shapely.ops import linemerge, nearest_points, polygonize, unary_union

import features
from features import Feature
from osm_extract import Extract
from roads import convert_paths, convert_roads, is_underground

MAP_ID = "Helsinki"
HERE = Path(__file__).parent

AREA_KINDS = {
    "water": {"natural": ["water", "wetland"], "landuse": ["basin", "pond"]},
    "wood": {"natural": ["wood", "scrub", "heath"]},
    "grass": {"landuse": ["grass"]},
    "pitch": {"leisure": ["pitch", "playground"]},
    "park": {"leisure": ["park", "garden"]},
    "square": {"place": ["square"], "highway": ["pedestrian"]},
    "platform": {"railway": ["platform"]},
    "railway": {"landuse": ["railway"]},
}
PLACE_KEYS = ["place", "tourism", "amenity", "shop", "historic"]
STREET_FURNITURE = {"bench", "waste_basket", "bicycle_parking", "vending_machine", "parking_entrance"}
ROUTE_MODES = {"road", "tram", "bus"}


def number(text):
    match = re.match(r"\d+(\.\d+)?", text or "")
    return float(match[0]) if match else None


def anchor_of(shape):
    return shape.representative_point().coords[0]


def building(osm_id, tags, shape, type_id):
    levels = number(tags.get("building:levels"))
    properties = {
        "name": tags.get("name"),
        "use": tags.get("building") or tags.get("building:part"),
        "levels": levels and round(levels),
        "height": number(tags.get("height")),
        "street": tags.get("addr:street"),
        "houseNumber": tags.get("addr:housenumber"),
        "wikidata": tags.get("wikidata"),
    }
    return Feature("Buildings", type_id, osm_id, anchor_of(shape), features.polygon(shape), properties)


def area_kind(tags):
    for kind, selectors in AREA_KINDS.items():
        if any(tags.get(key) in values for key, values in selectors.items()):
            return kind
    return None


def sea_of(extract):
    """The parts of the area that lie to the right of a coastline."""
    edge = extract.area.exterior
    ways = [way for way in extract.ways.values() if way.tags.get("natural") == "coastline"]
    merged = linemerge([extract.line(way.nodes) for way in ways], directed=True)
    coasts = []
    for coast in getattr(merged, "geoms", [merged]):
        # A coast stops at its last node in the extract; carry it on to just past the edge.
        start, end = (nearest_points(extract.area.buffer(1e-6).exterior, Point(coast.coords[i]))[0] for i in (0, -1))
        coasts.append(LineString([start, *coast.coords, end]))
    wet = unary_union([coast.buffer(-1e-5, single_sided=True) for coast in coasts])
    dry = unary_union([coast.buffer(1e-5, single_sided=True) for coast in coasts])
    faces = polygonize(unary_union([edge, *coasts]))
    return [face for face in faces if face.intersection(wet).area > face.intersection(dry).area]


def convert_ground(extract):
    grounds = [("land", extract.area), *(("water", face) for face in sea_of(extract))]
    for index, (kind, shape) in enumerate(grounds):
        yield Feature("Areas", "Area", index, anchor_of(shape), features.polygon(shape), {"kind": kind})


def convert_polygons(extract):
    for osm_id, tags, shape in extract.polygons():
        if is_underground(tags) and "building" not in tags or tags.get("location") == "underground":
            continue
        if tags.get("building") not in (None, "no", "roof"):
            yield building(osm_id, tags, shape, "Building")
        elif "building:part" in tags and "min_height" not in tags and "height" in tags:
            yield building(osm_id, tags, shape, "BuildingPart")
        elif area_kind(tags):
            properties = {"kind": area_kind(tags), "name": tags.get("name")}
            yield Feature("Areas", "Area", osm_id, anchor_of(shape), features.polygon(shape), properties)


def convert_nodes(extract):
    for osm_id, tags in extract.node_tags.items():
        place = extract.places[osm_id]
        geometry = features.point(place)
        key = next((key for key in PLACE_KEYS if key in tags), None)
        if tags.get("natural") == "tree":
            yield Feature("Areas", "Tree", osm_id, place, geometry, {"genus": tags.get("genus")})
        elif tags.get("railway") == "tram_stop" or tags.get("highway") == "bus_stop":
            mode = "tram" if "railway" in tags else "bus"
            properties = {"name": tags.get("name"), "mode": mode, "ref": tags.get("ref")}
            yield Feature("Transit", "Stop", osm_id, place, geometry, properties)
        elif key and tags[key] not in STREET_FURNITURE:
            # mapget reads an object directly under `properties` as an attribute layer, so the tags lie flat.
            own = {name: value for name, value in tags.items() if name != "layer"}
            properties = {**own, "category": key, "kind": tags[key]}
            yield Feature("Places", "Place", osm_id, place, geometry, properties)


def convert_tracks(extract):
    for way in extract.ways.values():
        if way.tags.get("railway") in ("rail", "tram"):
            places = extract.line(way.nodes)
            properties = {"mode": way.tags["railway"]}
            yield Feature("Transit", "Track", way.id, places[0], features.line(places), properties)


def convert_routes(extract):
    for relation in extract.relations:
        tags = relation.tags
        ways = extract.member_ways(relation, ["", "forward", "backward"])
        if tags.get("type") != "route" or tags.get("route") not in ROUTE_MODES or not ways:
            continue
        merged = linemerge([LineString(extract.line(way.nodes)) for way in ways])
        parts = [list(part.simplify(2e-6).coords) for part in getattr(merged, "geoms", [merged])]
        properties = {key: tags.get(key) for key in ("name", "ref", "network", "from", "to")}
        properties["mode"] = tags["route"]
        yield Feature("Routes", "Route", relation.id, parts[0][0], features.lines(parts), properties)


def layer_info(tiles):
    id_parts = [{"partId": name, "datatype": "I64"} for name in ("tileId", "osmId")]
    types = sorted({feature.type for members in tiles.values() for feature in members})
    return {
        "zoomLevels": [features.LEVEL],
        "coverage": sorted(tiles),
        "featureTypes": [{"name": name, "uniqueIdCompositions": [id_parts]} for name in types],
    }


def main(path):
    extract = Extract(path)
    converters = [
        convert_roads,
        convert_paths,
        convert_ground,
        convert_polygons,
        convert_nodes,
        convert_tracks,
        convert_routes,
    ]
    layers = defaultdict(lambda: defaultdict(list))
    for convert in converters:
        for feature in convert(extract):
            layers[feature.layer][feature.tile].append(feature)

    lines = []
    for layer_id, tiles in sorted(layers.items()):
        for tile_id, members in sorted(tiles.items()):
            name = {"mapId": MAP_ID, "mapgetLayerId": layer_id, "mapgetTileId": tile_id}
            tile = {"type": "FeatureCollection", **name, "features": [it.to_json() for it in members]}
            lines.append(json.dumps(tile, ensure_ascii=False, separators=(",", ":")) + "\n")
    (HERE / "helsinki.jsonl.gz").write_bytes(gzip.compress("".join(lines).encode(), mtime=0))

    info = {"mapId": MAP_ID, "layers": {name: layer_info(tiles) for name, tiles in sorted(layers.items())}}
    (HERE / "info.json").write_text(json.dumps(info, indent=2) + "\n")


if __name__ == "__main__":
    main(sys.argv[1])
