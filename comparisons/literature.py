"""The source of each model and method."""

REFERENCES = {
    "smith-teng-2001": "Smith, S.T. and Teng, J.G. (2001). Interfacial stresses in plated beams. Engineering "
    "Structures 23(7), 857-871.",
    "tounsi-2006": "Tounsi, A. (2006). Improved theoretical solution for interfacial stresses in concrete beams "
    "strengthened with FRP plate. International Journal of Solids and Structures 43, 4154-4174.",
    "kerboua": "Kerboua, B., Adda Bedia, E.A. and Kotbi, M. (undated). Impact des propriétés mécaniques, géométriques "
    "et thermiques des matériaux sur les contraintes d'interface, des structures renforcées par composites.",
    "tounsi-2009": "Tounsi, A., Hassaine Daouadji, T., Benyoucef, S. and Adda Bedia, E.A. (2009). Interfacial stresses "
    "in FRP-plated RC beams: effect of adherend shear deformations. International Journal of Adhesion and Adhesives "
    "29, 343-351.",
    "brahim-2025": "Brahim, A., Guenaneche, B., Youb, O., Bennaceur, S.M. and Amara, K. (2025). Investigating "
    "interfacial stresses and bending behavior in beams strengthened with bonded prestressed FRP plates.",
    "daouadji-2016": "Hassaine Daouadji, T., Hadji, L., Ait Amar Meziane, M. and Bekki, H. (2016). Elastic analysis "
    "effect of adhesive layer characteristics in steel beam strengthened with a fiber-reinforced polymer plates.",
    "chergui-2019": "Chergui, S., Hassaine Daouadji, T., Hamrat, M., Boulekbache, B., Bougara, A., Abbes, B. and "
    "Amziane, S. (2019). Interfacial stresses in damaged RC beams strengthened by externally bonded prestressed GFRP "
    "laminate plate: analytical and numerical study.",
    "hao-2010": "Hao, S.W., Li, Y.Y., Sun, J., Liu, Q., Wang, B. and Yang, H.Z. (2010). A coupling solution for "
    "interfacial stresses in a plated beam. Journal of Strain Analysis for Engineering Design 45(7), 513-521.",
    "hao-2012": "Hao, S.-W., Liu, Y. and Liu, X.-D. (2012). Improved interfacial stress analysis of a plated beam.",
    "coupled-exact": "Eq. 49 of Hao, Liu and Liu (2012), solved exactly for the finite plate, without shear lag.",
    "calibrated": "Smith and Teng's (2001) peaks times a correction fitted to Bondline's own FE solutions.",
}
GRID_CONVERGENCE = (
    "Celik, I.B., Ghia, U., Roache, P.J., Freitas, C.J., Coleman, H. and Raad, P.E. (2008). Procedure for estimation "
    "and reporting of uncertainty due to discretization in CFD applications. Journal of Fluids Engineering 130(7)."
)
