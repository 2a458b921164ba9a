global using AdvertisedDistance = Manet.Model.RouteRules<
    Manet.Smt.Symbolic,
    Manet.Smt.Term,
    Manet.Smt.Term,
    Manet.Smt.Term,
    Manet.Smt.Term
>.AdvertisedDistance;
global using Entry = Manet.Model.RouteRules<
    Manet.Smt.Symbolic,
    Manet.Smt.Term,
    Manet.Smt.Term,
    Manet.Smt.Term,
    Manet.Smt.Term
>.Entry;
global using Formulas = Manet.Model.RouteRules<
    Manet.Smt.Symbolic,
    Manet.Smt.Term,
    Manet.Smt.Term,
    Manet.Smt.Term,
    Manet.Smt.Term
>;
