"""A data source for the newest mapget whose one point does what a file says, and expires soon.

Usage: python live_source.py PORT FILE. The file holds "fail", "hang", or the point's colour.
"""

import signal
import sys
import time
from pathlib import Path

import mapget

PLACE = (11.2505, 50.6245)
ORDERS = Path(sys.argv[2])


def fill(tile):
    tile.set_ttl(500)
    while ORDERS.read_text() == "hang":
        ORDERS.with_name("hanging").touch()
        time.sleep(0.05)
    order = ORDERS.read_text()
    if order == "fail":
        tile.set_error("The disk is on fire.")
        return
    light = tile.new_feature("Light", [("n", 1)])
    light.add_points([mapget.Point(*PLACE, 0.0)])
    light.attributes().add_field("color", order)


composition = [{"partId": "n", "description": "n", "datatype": "U32"}]
layer = {
    "featureTypes": [{"name": "Light", "uniqueIdCompositions": [composition]}],
    "zoomLevels": [13],
    "coverage": [mapget.TileId.from_wgs84(*PLACE, 13).value],
}
server = mapget.DataSourceServer({"mapId": "Live", "layers": {"Lights": layer}})
server.on_tile_feature_request(fill)
server.go("127.0.0.1", int(sys.argv[1]))
print("ready", flush=True)
signal.pause()
