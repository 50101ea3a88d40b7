"""Extensions, towers, residue fields and Galois groups."""

import pytest

import zpl_padic as zpl
from balls import cases
from zpl_padic import Extension, Qp


@pytest.mark.parametrize("case", [c for c in cases("galois") if len(c["modulus"]) <= 3])
def test_fields_and_galois_groups_agree_with_pari(case):
    modulus = Qp(case["p"], cap=200, model="interval").polynomial([*case["modulus"], 1])
    K = Extension(modulus)
    assert (K.ramification_index(), K.residue_degree()) == (case["e"], case["f"])
    assert K.discriminant_exponent() == case["discriminant_exponent"]
    assert [g.degree() for g in modulus.change_ring(K).factor().irreducible] == case["own_degrees"]
    assert len(K.automorphisms()) == len(modulus.roots_in(K).simple) == case["own_degrees"].count(1)
    split = modulus.splitting_field()
    assert len(split.galois_group()) == split.field.degree() == case["galois_order"]
    assert all(modulus(root) == 0 for root in split.roots)
    assert split.embedding().target() == split.field


@pytest.mark.parametrize("case", cases("fields")[:3])
def test_elements_agree_with_pari(case):
    R = Qp(int(case["p"]), cap=case["cap"])
    K = R.extension(R.polynomial([*case["modulus"], 1]))
    a, b, product, quotient = (K(R.polynomial(case[n])) for n in ["a", "b", "product", "quotient"])
    assert a * b == product and a / b == quotient and a.valuation() == case["valuation"]
    assert (a.norm(), a.trace()) == (R(case["norm"]), R(case["trace"]))
    assert a.coordinates() == [R(c) for c in case["a"]] and K.element(a.polynomial()) == a
    assert a.charpoly()(a) == 0


def test_elements_mix_with_numbers():
    R = Qp(5)
    K = R.extension("x^2 - 5", name="pi")
    pi, x = K.generator(), R(3, 4)
    assert pi == K.uniformizer() == K("pi") and pi.parent() == K and K.base_ring() is R
    assert (x + pi) * (x - pi) == 4 and K(x).precision_absolute() == 8
    assert str(K(pi + 1, 3)) == "1 + pi + O(pi^3)" and (pi + 1).add_bigoh(2).digits() == [[1], [1]]
    assert pi.minimal_polynomial() == K.modulus() and pi << 1 == 5
    assert (1 + pi).sqrt() ** 2 == (1 + pi).log().exp() == 1 + pi
    assert R.matrix([[x]]).change_ring(K) * pi == 3 * pi
    assert len({K, pi.parent(), R.extension("x^2 - 5")}) == 2


def test_a_tower():
    K = Qp(5).extension("x^2 - 5")
    a = K.generator()
    L, up, root = K.adjoin(K.polynomial([-a, 0, 1]))
    assert (L.degree(), L.ramification_index(), up.source(), up.target()) == (4, 4, K, L)
    assert root**2 == up(a) and up.preimage(root**2) == a
    assert (up.norm(root), up.trace(root + 1)) == (-a, 2)
    assert up.apply(K.polynomial([-a, 0, 1]))(root) == 0
    assert up(K.matrix([[a]]))[0, 0] == up(K.series([a]))[0] == root**2
    assert up.compose(K.automorphisms()[1])(a) == -(root**2)
    assert len(K.embeddings_into(L)) == 2
    with pytest.raises(zpl.MixedRingsError):
        root + a
    with pytest.raises(zpl.MixedRingsError, match="embedding"):
        L(a)


def test_a_residue_field():
    K = Extension.unramified(Qp(3), 2)
    F, z = K.residue_field(), K.primitive_root_of_unity(8)
    assert (F.characteristic(), F.degree(), F.order(), K.number_of_roots_of_unity()) == (3, 2, 9, 8)
    r = F.reduce(z)
    assert {r**k for k in range(8)} | {r - r} == set(F.elements())
    assert z.frobenius() == K.frobenius_endomorphism()(z) == z**3 and r.frobenius() == r**3
    assert F.lift(r).teichmuller() == z and F.element(z.residue()) == r
    assert r.coordinates() == z.residue() and F.generator() == F.reduce(K.residue_generator())
    assert not r.is_square() and (r * r).sqrt() in (r, -r) and r.norm() == 2
    assert set(F.roots(K.polynomial([1, 0, 1]))) == {r**2, r**6}
    assert Qp(7).residue_field().reduce(10) + 1 == 4
    with pytest.raises(zpl.LimitExceededError):
        Qp(2**61 - 1).residue_field().elements()
