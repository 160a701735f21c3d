// A unit cube cut by FRACTURE_2 at z = 0.5.
// Mesh with: gmsh -3 cube.geo -format msh41|msh22 [-bin] [-setnumber hexahedra 1]
DefineConstant[hexahedra = 0];
Point(1) = {0, 0, 0};
Extrude {1, 0, 0} { Point{1}; Layers{2}; }
If (hexahedra)
  base[] = Extrude {0, 1, 0} { Curve{1}; Layers{1}; Recombine; };
  lower[] = Extrude {0, 0, 0.5} { Surface{base[1]}; Layers{1}; Recombine; };
  upper[] = Extrude {0, 0, 0.5} { Surface{lower[0]}; Layers{1}; Recombine; };
Else
  base[] = Extrude {0, 1, 0} { Curve{1}; Layers{1}; };
  lower[] = Extrude {0, 0, 0.5} { Surface{base[1]}; Layers{1}; };
  upper[] = Extrude {0, 0, 0.5} { Surface{lower[0]}; Layers{1}; };
EndIf
Physical Volume("rock") = {lower[1], upper[1]};
Physical Surface("FRACTURE_2") = {lower[0]};
