#!/usr/bin/env python3
"""Writes systems.tsv from PROJ's copy of the EPSG and Esri registries, and testdata/reference.tsv with PROJ's programs.

Run it in this folder, with Debian's proj-bin installed.
"""
import sqlite3
import subprocess

METHODS = {9807: "tmerc", 9801: "lcc", 9802: "lcc", 9822: "aea", 9812: "omerc-a", 9815: "omerc-b"}
PARAMETERS = {"lat0": (8801, 8811, 8821), "lon0": (8802, 8812, 8822), "lat1": (8823,), "lat2": (8824,), "scale": (8805, 8815),
              "east": (8806, 8816, 8826), "north": (8807, 8817, 8827), "azimuth": (8813,), "skew": (8814,)}
# A point for each method, in meters, US feet and international feet.
REFERENCES = {
    "EPSG:3734": (-80.8, 41.2), "EPSG:2264": (-83.9, 35.1), "EPSG:32145": (-72.57, 44.26), "EPSG:2223": (-112.1, 33.4),
    "EPSG:2269": (-123.1, 45.5), "EPSG:6539": (-72.1, 41.0), "EPSG:26918": (-72.57, 44.26), "EPSG:32610": (-122.4, 37.8),
    "EPSG:3857": (-149.9, 61.2), "EPSG:26931": (-131.6, 55.3), "EPSG:3078": (-88.5, 47.1), "EPSG:6840": (-123.9, 46.1),
    "EPSG:6809": (-121.2, 45.6), "EPSG:3310": (-117.1, 32.7), "EPSG:3338": (-165.4, 64.5), "EPSG:7540": (-91.5, 44.9),
    "ESRI:102719": (-78.6, 35.8), "EPSG:2926": (-122.3, 47.6), "EPSG:2783": (-156.4, 20.8), "EPSG:6633": (-157.8, 21.3),
}

db = sqlite3.connect("file:/usr/share/proj/proj.db?mode=ro", uri=True)
db.row_factory = sqlite3.Row
units = {str(row["code"]): row for row in db.execute("SELECT * FROM unit_of_measure WHERE auth_name = 'EPSG'")}


def measure(value, code):
    """In degrees or meters."""
    if str(code) == "9110":  # degrees, minutes and seconds, as DD.MMSSsss
        whole, rest = f"{abs(value):.10f}".split(".")
        return (int(whole) + int(rest[:2]) / 60 + int(rest[2:]) / 1e6 / 3600) * (-1 if value < 0 else 1)
    unit = units[str(code)]
    return value * unit["conv_factor"] / (units["9102"]["conv_factor"] if unit["type"] == "angle" else 1)


lines = {}
for row in db.execute("""
    SELECT p.code AS crs, p.name AS title, g.name AS datum, a.uom_code AS unit, west_lon, south_lat, east_lon, north_lat, c.* FROM projected_crs p
    JOIN geodetic_crs g ON (g.auth_name, g.code) = (p.geodetic_crs_auth_name, p.geodetic_crs_code)
    JOIN conversion c ON (c.auth_name, c.code) = (p.conversion_auth_name, p.conversion_code)
    JOIN axis a ON (a.coordinate_system_auth_name, a.coordinate_system_code) = (p.coordinate_system_auth_name, p.coordinate_system_code)
    JOIN usage u ON (u.object_table_name, u.object_auth_name, u.object_code) = ('projected_crs', p.auth_name, p.code)
    JOIN extent e ON (e.auth_name, e.code) = (u.extent_auth_name, u.extent_code)
    WHERE p.auth_name IN ('EPSG', 'ESRI') AND a.orientation = 'east' AND a.uom_auth_name = 'EPSG' AND west_lon IS NOT NULL
    AND p.code NOT IN (6996, 6997) -- withdrawn, and PROJ reads them as their successors
    AND (g.name LIKE 'NAD83%' OR p.name LIKE 'WGS 84 / UTM zone %N' AND (east_lon <= -48 OR west_lon >= 144))
    GROUP BY p.auth_name, p.code ORDER BY p.auth_name, p.deprecated, p.code"""):
    if method := METHODS.get(int(row["method_code"])):
        given = {int(row[f"param{n}_code"]): measure(row[f"param{n}_value"], row[f"param{n}_uom_code"]) for n in range(1, 8) if row[f"param{n}_code"]}
        p = {name: given[code] for name, codes in PARAMETERS.items() for code in codes if code in given}
        p = {"scale": 1, "lat1": p["lat0"], "lat2": p["lat0"], "azimuth": 0, "skew": 0} | p
        numbers = [round(measure(1, row["unit"]), 12)] + [round(p[name], 3 if name in ("east", "north") else 10) for name in PARAMETERS]
        area = [row[side] for side in ("west_lon", "south_lat", "east_lon", "north_lat")]
        key = method + "\t" + " ".join(f"{number:.13g}" for number in area + numbers + [row["datum"] in ("NAD83(HARN)", "NAD83(CSRS)", "NAD83(CSRS98)")])
        lines.setdefault(key, (row["title"].split(" / ")[-1].replace("_", " "), []))[1].append(str(row["crs"]))
with open("systems.tsv", "w", encoding="utf-8") as out:
    out.writelines(f"{' '.join(codes)}\t{name}\t{key}\n" for key, (name, codes) in lines.items())


def run(*command, text=""):
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout.strip()


with open("testdata/reference.tsv", "w", encoding="utf-8") as out:
    for code, (lon, lat) in REFERENCES.items():
        x, y, _ = run("cs2cs", "-f", "%.3f", "EPSG:4326", code, text=f"{lat} {lon}").split()
        texts = [run("projinfo", "-q", "--single-line", "-o", form, code) for form in ("WKT1_ESRI", "WKT1_GDAL", "WKT2_2019")]
        print(f"{x} {y} {lon} {lat}", code, *(text.split(",USAGE[")[0] + "]" * (",USAGE[" in text) for text in texts), sep="\t", file=out)
