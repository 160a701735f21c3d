// A 2 × 1 rectangle at z = 3, with triangles on the left and quadrangles on the right.
// FRACTURE_0 (length 1) parts them; FRACTURE_7 (length 0.5) lies among the triangles.
// Mesh with: gmsh -2 square.geo -format msh41|msh22 [-bin] [-save_parametric]
Point(1) = {0, 0, 3, 0.7};
Point(2) = {1, 0, 3, 0.7};
Point(3) = {2, 0, 3, 0.7};
Point(4) = {2, 1, 3, 0.7};
Point(5) = {1, 1, 3, 0.7};
Point(6) = {0, 1, 3, 0.7};
Point(7) = {0.25, 0.5, 3, 0.7};
Point(8) = {0.75, 0.5, 3, 0.7};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5};
Line(8) = {7, 8};
Curve Loop(1) = {1, 7, 5, 6};
Curve Loop(2) = {2, 3, 4, -7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Curve{8} In Surface{1};
Transfinite Surface{2};
Recombine Surface{2};
// Groups overlap, and tags repeat across dimensions.
Physical Surface("rock", 1) = {1, 2};
Physical Surface("fractured zone", 2) = {1};
Physical Curve("FRACTURE_0", 1) = {-7};
Physical Curve("FRACTURE_7", 2) = {8};
Physical Curve("lines of interest", 3) = {6, 8};
Physical Point("FRACTURE_BOUNDARY_POINT_0", 1) = {2};
Mesh.FirstNodeTag = 1001;
