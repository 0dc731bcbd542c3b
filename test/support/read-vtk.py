"""Prints what VTK's own readers find in each file of a .pvd series, as JSON."""
import json
import os
import sys
import xml.etree.ElementTree as xml

from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPImageDataReader, vtkXMLPolyDataReader, vtkXMLUnstructuredGridReader

READERS = {"vti": vtkXMLImageDataReader, "pvti": vtkXMLPImageDataReader, "vtp": vtkXMLPolyDataReader, "vtu": vtkXMLUnstructuredGridReader}

series = []
for entry in xml.parse(sys.argv[1]).iter("DataSet"):
    ending = entry.get("file").split(".")[-1]
    reader = READERS[ending]()
    reader.SetFileName(os.path.join(os.path.dirname(sys.argv[1]), entry.get("file")))
    reader.Update()
    data = reader.GetOutput()
    holder = data.GetPointData() if data.GetPointData().GetNumberOfArrays() > 0 else data.GetCellData()
    arrays = [holder.GetArray(index) for index in range(holder.GetNumberOfArrays())]
    series.append({
        "time": float(entry.get("timestep")),
        "bounds": data.GetBounds(),
        "cells": data.GetNumberOfCells(),
        "shapes": [[data.GetCellType(i), *data.GetCell(i).GetBounds()[:4]] for i in range(data.GetNumberOfCells()) if ending == "vtu"],
        "arrays": {array.GetName(): [array.GetValue(i) for i in range(array.GetNumberOfValues())] for array in arrays},
    })
print(json.dumps(series))
