"""Writes seeded shapefiles with pyshp into a folder, and prints what pyshp reads from them."""

import datetime
import json
import random
import sys
import zipfile

import shapefile

LABELS = {"utf-8": "Ørsta 北", "cp1251": "Разлом", "gbk": "断层亅", "cp949": "단층", "cp932": "表断層"}
KINDS = {"line": shapefile.POLYLINE, "linez": shapefile.POLYLINEZ, "linem": shapefile.POLYLINEM}
PRJ = 'PROJCS["UTM",GEOGCS["WGS 84",UNIT["Degree",0.01745]],PROJECTION["Transverse_Mercator"],UNIT["Meter",1.0]]'

random.seed(1)
expected = {}
for kind, shape_type in KINDS.items():
    for encoding, label in LABELS.items():
        base = f"{sys.argv[1]}/{kind}-{encoding}"
        with shapefile.Writer(base, shapeType=shape_type, encoding=encoding) as writer:
            writer.field(label, "C", 30)
            writer.field("width", "N", 12, 5)
            writer.field("k", "F", 19, 11)
            writer.field("seen", "D")
            for i in range(20):
                extra = {"line": 0, "linem": 1, "linez": 2}[kind]
                point = lambda: [5e5 + random.random(), 6.7e6 * random.random()] + [random.random()] * extra
                parts = [[point() for _ in range(random.randint(2, 6))] for _ in range(random.randint(1, 3))]
                getattr(writer, kind)(parts)
                width = random.random() if i % 4 else None
                writer.record(f"{label} {i}", width, -random.random(), datetime.date(2020, 1, i + 1))
        for ending, text in (("prj", PRJ), ("cpg", encoding)):
            with open(f"{base}.{ending}", "w") as file:
                file.write(text)
        with zipfile.ZipFile(f"{base}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for ending in ("shp", "shx", "dbf", "prj", "cpg"):
                archive.write(f"{base}.{ending}")
        with shapefile.Reader(base, encoding=encoding) as reader:
            expected[base] = [
                {
                    "points": item.shape.points[start:stop],
                    "columns": {name: value for name, value in item.record.as_dict().items() if value is not None},
                }
                for item in reader.shapeRecords()
                for start, stop in zip(item.shape.parts, [*item.shape.parts[1:], None])
            ]
print(json.dumps(expected, default=str))
