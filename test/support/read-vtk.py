"""Prints what VTK's own readers find in each file of a .pvd series, as JSON."""
import json
import os
import sys
import xml.etree.ElementTree as xml

from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPolyDataReader

series = []
for entry in xml.parse(sys.argv[1]).iter("DataSet"):
    is_image = entry.get("file").endswith(".vti")
    reader = vtkXMLImageDataReader() if is_image else vtkXMLPolyDataReader()
    reader.SetFileName(os.path.join(os.path.dirname(sys.argv[1]), entry.get("file")))
    reader.Update()
    data = reader.GetOutput()
    holder = data.GetCellData() if is_image else data.GetPointData()
    arrays = [holder.GetArray(index) for index in range(holder.GetNumberOfArrays())]
    series.append({
        "time": float(entry.get("timestep")),
        "bounds": data.GetBounds(),
        "cells": data.GetNumberOfCells(),
        "arrays": {array.GetName(): [array.GetValue(i) for i in range(array.GetNumberOfValues())] for array in arrays},
    })
print(json.dumps(series))
