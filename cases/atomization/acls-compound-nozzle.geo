// The base mesh of acls-compound-nozzle.yaml, in micrometres: gmsh -3 -setnumber offset 225 acls-compound-nozzle.geo
// Three disks and a chamber, along x. The dimensions are a stand-in: the thesis gives them only in a figure.
SetFactory("OpenCASCADE");
DefineConstant[offset = 225];
Cylinder(1) = {-328, -offset, 0, 177, 0, 0, 150};
Cylinder(2) = {-151, -offset, 0, 75, 0, 0, 1127};
Cylinder(3) = {-76, 0, 0, 76, 0, 0, 90};
Cylinder(4) = {0, 0, 0, 720, 0, 0, 540};
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2, 3, 4}; Delete;};

inlet() = Surface In BoundingBox{-329, -2000, -2000, -327, 2000, 2000};
plate() = Surface In BoundingBox{-1, -2000, -2000, 1, 2000, 2000};
open() = Surface In BoundingBox{-1, -2000, -2000, 721, 2000, 2000};
open() -= plate();
walls() = Surface{:};
walls() -= inlet();
walls() -= open();
Physical Surface("inlet") = inlet();
Physical Surface("open") = open();
Physical Surface("walls") = walls();
Physical Volume("fluid") = {5};

Field[1] = MathEval;
Field[1].F = Sprintf("Min(260, Min(38 + 0.7*Max(0, Sqrt((x+38)^2 + y^2 + z^2) - 100), 55 + 0.7*Max(0, Sqrt((x+151)^2 + (y+%g)^2 + z^2) - 170)))", offset);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
