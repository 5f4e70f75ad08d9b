"""A data source for any mapget release, with features at places that the tests know.

Usage: python probe_source.py PORT [date-line].
The interpreter's own mapget decides what can be offered.
"""

import signal
import sys

import mapget

MAP_ID = "Test/Probe"
LEVEL = 13
HOME = (11.0, 48.0)
FAILING = (12.0, 48.0)
EAST = (11.012, 48.0)  # In the next tile.
# One point on each side of the antimeridian.
DATE_LINE = [(179.998, -17.0), (-179.998, -17.0)]
HUGE_ID = 2**53 + 1

HAS_STAGES = hasattr(mapget.TileFeatureLayer, "set_stage")
HAS_LOCATE = hasattr(mapget.DataSourceServer, "on_locate_request")
HAS_SOURCE_DATA = hasattr(mapget.TileFeatureLayer, "new_source_data_references")


def tile_of(place):
    return mapget.TileId.from_wgs84(*place, LEVEL).value


def feature_type(name, part, datatype):
    composition = [{"partId": part, "description": part, "datatype": datatype}]
    return {"name": name, "uniqueIdCompositions": [composition]}


def layer(types, places, **more):
    return {
        "featureTypes": types,
        "zoomLevels": [LEVEL],
        "coverage": [tile_of(place) for place in places],
        **more,
    }


def points(*coordinates):
    return [mapget.Point(lon, lat, 0.0) for lon, lat in coordinates]


def add_way(tile):
    way = tile.new_feature("Way", [("wayId", HUGE_ID)])
    way.add_line(points((10.998, 48.0), (11.0, 48.0), (11.002, 48.0)))
    way.attributes().add_field("name", "Hauptstraße")
    way.attributes().add_field("lanes", 2)
    way.attributes().add_field("width", 7.0)
    rules = way.attribute_layers().new_layer("rules")
    for kmh in (30, 50):
        rules.new_attribute("SPEED").add_field("kmh", kmh)
    rules.new_attribute("LIT").add_field("hours", 8)


def add_places(tile):
    tile.new_feature("Sign", [("code", "a.b%c")]).add_points(points((11.0, 48.001)))
    park = tile.new_feature("Park", [("parkId", 1)])
    park.add_poly(points((10.998, 47.9985), (10.999, 47.9985), (10.999, 47.9995), (10.998, 47.9995)))
    roof = tile.new_feature("Roof", [("roofId", 1)])
    roof.add_mesh(points((11.001, 47.9985), (11.002, 47.9985), (11.0015, 47.9995)))


def fill_staged(tile):
    way = tile.new_feature("Way", [("wayId", 7)])
    if tile.stage() == 0:
        way.add_line(points((10.998, 48.002), (11.002, 48.002)))
        way.attributes().add_field("name", "Staged")
    elif tile.stage() == 1:
        way.add_line(points((10.998, 48.002), (11.0, 48.0021), (11.002, 48.002)))
    else:
        way.attribute_layers().new_layer("rules").new_attribute("SPEED").add_field("kmh", 70)


def add_linked(tile):
    """A relation into the tile at HOME, and attribute points where the release has them."""
    way = tile.new_feature("Way", [("wayId", 8)])
    line = way.geom().new_geometry(mapget.GeomType.LINE)
    for point in points((11.010, 48.0), (11.012, 48.0), (11.014, 48.0)):
        line.append(point)
    way.add_relation("next", "Way", [("wayId", HUGE_ID)])
    if hasattr(tile, "set_legal_info"):
        tile.set_legal_info("Probe Ltd")
    if HAS_SOURCE_DATA:
        reference = ("Raw", "record", mapget.SourceDataAddress(64, 64))
        way.set_source_data_references(tile.new_source_data_references([reference]))
    if hasattr(tile, "new_attr_point_sequence"):
        sequence = tile.new_attr_point_sequence(way, line)
        sequence.append_attr_point(1, mapget.Point(11.011, 48.0, 0.0))
        rules = way.attribute_layers().new_layer("rules")
        rules.new_attribute("STRETCH").validity().new_attr_point_index_range(sequence, 1, 3)
        rules.new_attribute("SPOT").validity().new_attr_point_index(sequence, 1)


def fill(tile):
    tile_id = tile.tile_id().value
    if tile_id == tile_of(FAILING):
        tile.set_error("The disk is on fire.")
    elif tile_id == tile_of(HOME) and tile.layer_id() == "Staged":
        fill_staged(tile)
    elif tile_id == tile_of(HOME) and tile.layer_id() == "Ways":
        add_way(tile)
        add_places(tile)
    elif tile_id == tile_of(EAST) and tile.layer_id() == "Linked":
        add_linked(tile)
    for index, place in enumerate(DATE_LINE):
        if tile_id == tile_of(place):
            tile.new_feature("Sign", [("code", f"date{index}")]).add_points(points(place))


def fill_raw(tile):
    root = tile.new_compound()
    root.set_source_data_address(mapget.SourceDataAddress(0, 128))
    for index, name in enumerate(["before", "referenced"]):
        record = tile.new_compound()
        record.set_schema_name("RawWay")
        record.set_source_data_address(mapget.SourceDataAddress(index * 64, 64))
        record.add_field("rawSpeed", 4710 + index)
        root.add_field(name, record)
    if hasattr(root, "set_source_data_address_scope"):
        root.set_source_data_address_scope(True)
    tile.add_root(root)


def locate(request):
    if request.get_int_id_part("wayId") != HUGE_ID:
        return []
    home = mapget.TileId.from_wgs84(*HOME, LEVEL)
    if hasattr(mapget, "LocateCandidate"):
        key = mapget.MapTileKey(mapget.LayerType.FEATURES, MAP_ID, "Ways", home)
        return [mapget.LocateCandidate(key, f"Way.{HUGE_ID}")]
    response = mapget.LocateResponse(request)
    response.tile_key = mapget.MapTileKey(mapget.LayerType.FEATURES, MAP_ID, "Ways", home, 0)
    return [response]


def main():
    way = feature_type("Way", "wayId", "I64")
    types = [
        way,
        feature_type("Sign", "code", "STR"),
        feature_type("Park", "parkId", "U32"),
        feature_type("Roof", "roofId", "U32"),
    ]
    is_date_line = sys.argv[2:] == ["date-line"]
    # Without coverage, the viewer has to find the tiles from the camera alone.
    layers = {"Ways": layer(types, [] if is_date_line else [HOME])}
    if HAS_LOCATE:
        layers["Linked"] = layer([way], [EAST])
    if HAS_STAGES:
        layers["Staged"] = layer([way], [HOME], stages=3, highFidelityStage=1)
    if HAS_SOURCE_DATA:
        layers["Raw"] = {"type": "SourceData", "featureTypes": []}

    server = mapget.DataSourceServer({"mapId": MAP_ID, "layers": layers})
    server.on_tile_feature_request(fill)
    if HAS_LOCATE:
        server.on_locate_request(locate)
    if HAS_SOURCE_DATA:
        server.on_tile_sourcedata_request(fill_raw)
    server.go("127.0.0.1", int(sys.argv[1]))
    print("ready", flush=True)
    signal.pause()


main()
