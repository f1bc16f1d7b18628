#!/bin/sh
# Converts the three GeoJSON files here with Debian's gdal-bin, into the forms that counties keep.
set -eu
rm -f ./*.zip ./*.csv ./*-*.geojson
work=$(mktemp -d)
pack() { (cd "$work" && python3 -m zipfile -c "$OLDPWD/$1" ./* && rm -r ./*); }
shapefile() { name=$1 layer=$2 && shift 2 && ogr2ogr "$work/$layer.shp" "$layer.geojson" "$@" && pack "$layer-$name.zip"; }

shapefile state-plane-latin1 addresses -t_srs EPSG:5646
shapefile utm-utf8-heights addresses -t_srs EPSG:26918 -lco ENCODING=UTF-8 -dim XYZM
shapefile cp850 addresses -lco ENCODING=CP850 -nlt MULTIPOINT
shapefile language-byte addresses -lco ENCODING=LDID/1
shapefile lambert-feet roads -t_srs EPSG:2249 -dim XYZ
shapefile web-mercator fire -t_srs EPSG:3857
ogr2ogr addresses-meters.geojson addresses.geojson -t_srs EPSG:32145 -lco COORDINATE_PRECISION=2
ogr2ogr addresses-xy.csv addresses.geojson -lco GEOMETRY=AS_XY
ogr2ogr addresses-wkt.csv addresses.geojson -lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON -lco WRITE_BOM=YES
for layer in addresses roads fire; do
	ogr2ogr -append "$work/county.gpkg" "$layer.geojson" -t_srs EPSG:6589 -dim XYZ -lco SPATIAL_INDEX=NO
done
printf 'WKT,NAME\n"MULTICURVE(COMPOUNDCURVE((494000 194900,494000 195000),CIRCULARSTRING(494000 195000,494100 195100,494200 195000)))",Bend Rd\n' >"$work/bend.csv"
ogr2ogr -append "$work/county.gpkg" "$work/bend.csv" -a_srs EPSG:32145 -nlt MULTICURVE -lco SPATIAL_INDEX=NO -oo KEEP_GEOM_COLUMNS=NO
rm "$work/bend.csv"
pack county.zip
rmdir "$work"
