"""The road network: roads from junction to junction, with attributes and relations."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import groupby

import features
from features import Feature

DRIVABLE = {
    "primary": 1,
    "primary_link": 1,
    "secondary": 2,
    "tertiary": 3,
    "tertiary_link": 3,
    "residential": 4,
    "unclassified": 4,
    "service": 5,
}
PATHS = {"pedestrian", "footway", "cycleway", "path", "steps"}


@dataclass
class Stretch:
    """A part of an OpenStreetMap way between two junctions."""

    way: object
    nodes: list


def is_underground(tags):
    return tags.get("tunnel") == "yes" or tags.get("layer", "0").startswith("-")


def _identity(tags):
    return tags["highway"], tags.get("name"), tags.get("oneway"), is_underground(tags)


def _stretches(ways):
    uses = Counter(node for way in ways for node in way.nodes)
    for way in ways:
        start = 0
        for index, node in enumerate(way.nodes[1:], 1):
            if uses[node] > 1 or index == len(way.nodes) - 1:
                yield Stretch(way, way.nodes[start : index + 1])
                start = index


def _chains(stretches):
    """Joins stretches of one street that meet no other, so that attributes change along a road."""
    degree = Counter(node for it in stretches for node in (it.nodes[0], it.nodes[-1]))
    starting = {it.nodes[0]: it for it in stretches}
    following = {}
    for stretch in stretches:
        after = starting.get(stretch.nodes[-1])
        is_alike = after and _identity(after.way.tags) == _identity(stretch.way.tags)
        if is_alike and after is not stretch and degree[stretch.nodes[-1]] == 2:
            following[id(stretch)] = after

    continued = {id(after) for after in following.values()}
    for stretch in stretches:
        if id(stretch) not in continued:
            chain = [stretch]
            while id(chain[-1]) in following:
                chain.append(following[id(chain[-1])])
            yield chain


def _add_ranges(road, chain, tag, layer, name, make_fields):
    """One attribute for each run of stretches with the same value of a tag."""
    direction = "POSITIVE" if road.properties["oneWay"] else "COMPLETE"
    start = 0
    for value, run in groupby(chain, key=lambda stretch: stretch.way.tags.get(tag)):
        end = start + sum(len(stretch.nodes) - 1 for stretch in run)
        fields = value and make_fields(value)
        if fields:
            validity = {"direction": direction, "offsetType": "BufferOffset", "start": start, "end": end}
            road.attributes.append((layer, name, {**fields, "validity": validity}))
        start = end


def _whole_number(field_name):
    return lambda value: {field_name: int(value)} if value.isdigit() else None


def _make_road(extract, chain, number):
    tags = chain[0].way.tags
    nodes = chain[0].nodes[:1] + [node for stretch in chain for node in stretch.nodes[1:]]
    places = extract.line(nodes)
    properties = {
        "name": tags.get("name"),
        "nameSv": tags.get("name:sv"),
        "class": tags["highway"],
        "functionalClass": DRIVABLE[tags["highway"]],
        "oneWay": tags.get("oneway") == "yes",
        "underground": is_underground(tags),
        "ref": tags.get("int_ref") or tags.get("ref"),
    }
    # A way gives several roads; the last two digits of the id tell them apart.
    osm_id = chain[0].way.id * 100 + number
    road = Feature("Roads", "Road", osm_id, places[0], features.line(places), properties)
    _add_ranges(road, chain, "maxspeed", "Rules", "SPEED_LIMIT", _whole_number("speedLimitKmh"))
    _add_ranges(road, chain, "lanes", "Build", "LANE_COUNT", _whole_number("lanes"))
    _add_ranges(road, chain, "surface", "Build", "SURFACE", lambda value: {"material": value})
    for index, node in enumerate(nodes[:-1]):
        if extract.node_tags.get(node, {}).get("highway") == "traffic_signals":
            validity = {"offsetType": "BufferOffset", "point": index}
            road.attributes.append(("Rules", "TRAFFIC_LIGHT", {"validity": validity}))
    return road, nodes


def _end_at(nodes, node):
    """A validity a little before the end of a road, so that relations there do not coincide."""
    return {"offsetType": "RelativeLengthOffset", "point": 0.2 if nodes[0] == node else 0.8}


def _connect(roads):
    """Relates each road to those that one may drive on to."""
    entries = defaultdict(list)
    for road, nodes, _ in roads:
        for node in nodes[:1] if road.properties["oneWay"] else (nodes[0], nodes[-1]):
            entries[node].append(road)
    for road, nodes, _ in roads:
        for node in nodes[-1:] if road.properties["oneWay"] else (nodes[0], nodes[-1]):
            for other in entries[node]:
                if other is not road:
                    road.relate("connectsTo", other)


def _restrict_turns(extract, roads):
    def find(way_id, via):
        return next(
            ((road, nodes) for road, nodes, ways in roads if way_id in ways and via in (nodes[0], nodes[-1])),
            None,
        )

    for relation in extract.relations:
        members = {role: ref for _, ref, role in relation.members}
        kind = relation.tags.get("restriction")
        via = members.get("via")
        source, target = (find(members.get(role), via) for role in ("from", "to"))
        if not (kind and source and target):
            continue
        name = "prohibitedTurn" if kind.startswith("no_") else "mandatoryTurn"
        is_allowed = (lambda it: it == target[0].id) if name == "mandatoryTurn" else (lambda it: it != target[0].id)
        at_junction = {road.id for road, nodes, _ in roads if via in (nodes[0], nodes[-1])}
        source[0].relations = [
            it
            for it in source[0].relations
            if it["name"] != "connectsTo" or it["target"] not in at_junction or is_allowed(it["target"])
        ]
        source[0].relate(
            name,
            target[0],
            sourceValidity=_end_at(source[1], via),
            targetValidity=_end_at(target[1], via),
        )


def _is_line(way, classes):
    return way.tags.get("highway") in classes and way.tags.get("area") != "yes"


def convert_roads(extract):
    ways = [way for way in extract.ways.values() if _is_line(way, DRIVABLE)]
    counts = Counter()
    roads = []
    for chain in _chains(list(_stretches(ways))):
        counts[chain[0].way.id] += 1
        road, nodes = _make_road(extract, chain, counts[chain[0].way.id])
        roads.append((road, nodes, {stretch.way.id for stretch in chain}))
    _connect(roads)
    _restrict_turns(extract, roads)
    return [road for road, _, _ in roads]


def convert_paths(extract):
    for way in extract.ways.values():
        if _is_line(way, PATHS) and not is_underground(way.tags) and "indoor" not in way.tags:
            places = extract.line(way.nodes)
            properties = {"name": way.tags.get("name"), "class": way.tags["highway"]}
            yield Feature("Roads", "Path", way.id, places[0], features.line(places), properties)
