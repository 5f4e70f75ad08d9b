"""Lays the demo map out as a folder that mapget serves. Usage: python unpack.py FOLDER"""

import gzip
import json
import shutil
import sys
from pathlib import Path

HERE = Path(__file__).parent


def main(folder):
    with gzip.open(HERE / "helsinki.jsonl.gz") as lines:
        for line in lines:
            tile = json.loads(line)
            path = folder / tile["mapgetLayerId"] / f"{tile['mapgetTileId']}.geojson"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(line)
    shutil.copy(HERE / "info.json", folder)
    source = {
        "type": "GeoJsonFolder",
        "folder": str(folder),
        "dataSourceInfo": str(folder / "info.json"),
        "tilePathTemplate": "{layerId}/{tileId}.geojson",
    }
    # JSON is YAML too.
    (folder / "mapget.yaml").write_text(json.dumps({"sources": [source]}, indent=2))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
