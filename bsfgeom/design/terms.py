"""The nouns, marks and ids that the rules of a beam end use.

A cantilever with a box in its end is designed as a beam end, upside down. The same rules serve both, so their
sentences take their nouns from a `Terms`.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Noun:
    """A thing that checks are named after. Its words may be improved, but its id has to stay."""

    words: str
    id: str

    def __str__(self) -> str:
        return self.words


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What one kind of member calls the parts of a beam end. Each field is named for the part in a supported beam."""

    member: str  # the half of the connection that holds the bars and carries the conditions
    name_prefix: str  # tells its checks from those of the supported beam in the same connection
    id_prefix: str

    beam: Noun
    front_saddle: Noun
    front_tail: Noun
    main_bar: Noun
    bottom_steel: Noun
    box_links: Noun
    lap_links: Noun
    saddle: str
    soffit: str
    beam_top: str
    front_force: str  # the symbol of the force in the front saddles

    main_bars_key: str  # the input that gives the main bars
    span_key: str  # the input that gives the length
    give_the_load: str  # a sentence that asks for what is missing, where the moment is not known

    front_saddle_mark: str
    box_link_mark: str
    beyond_box_link_mark: str
    lap_link_mark: str
    inner_link_mark: str

    # The names of bars, as drawings and schedules show them.
    front_saddle_name: str
    main_bars_name: str
    top_bars_name: str

    @property
    def corner_bars_name(self) -> str:
        """Return the name of the long bars that hold the corners of the inner links."""
        return f"Corner bars of {self.inner_link_mark}"

    def name(self, subject: str | Noun) -> str:
        """Return the name of this member's check or condition on `subject`."""
        return f"{self.name_prefix}{subject}"

    def id(self, subject: str) -> str:
        """Return the id of this member's check or condition on `subject`, which is itself an id."""
        return f"{self.id_prefix}{subject}"


BEAM_END = Terms(
    member="beam",
    name_prefix="",
    id_prefix="",
    beam=Noun("beam", "beam"),
    front_saddle=Noun("front saddle", "front_saddle"),
    front_tail=Noun("front tail", "front_tail"),
    main_bar=Noun("main bar", "main_bar"),
    bottom_steel=Noun("bottom steel", "bottom_steel"),
    box_links=Noun("links P1 and P2", "links_p1_and_p2"),
    lap_links=Noun("links P6", "links_p6"),
    saddle="saddle",
    soffit="soffit",
    beam_top="beam top",
    front_force="R_VO",
    main_bars_key="main_bars",
    span_key="span",
    give_the_load="Give shear_diagram, or span where the load is uniform.",
    front_saddle_mark="P3",
    box_link_mark="P1",
    beyond_box_link_mark="P2",
    lap_link_mark="P6",
    inner_link_mark="P7",
    front_saddle_name="Front saddle",
    main_bars_name="Main bars",
    top_bars_name="Top bars",
)

CANTILEVER = Terms(
    member="support",
    name_prefix="support ",
    id_prefix="support_",
    beam=Noun("supporting beam", "supporting_beam"),
    front_saddle=Noun("hanger", "hanger"),
    front_tail=Noun("hanger tail", "hanger_tail"),
    main_bar=Noun("top bar", "top_bar"),
    bottom_steel=Noun("top steel", "top_steel"),
    box_links=Noun("links H3 at the box", "links_h3_at_the_box"),
    lap_links=Noun("links H3 along the lap", "links_h3_along_the_lap"),
    saddle="hanger",
    soffit="top",
    beam_top="soffit",
    front_force="R_h",
    main_bars_key="support_top_bars",
    span_key="cantilever_length",
    give_the_load="Give cantilever_length.",
    front_saddle_mark="H1",
    box_link_mark="H3a",
    beyond_box_link_mark="H3b",
    lap_link_mark="H3c",
    inner_link_mark="H8",
    front_saddle_name="Hanger",
    main_bars_name="Support's top bars",
    top_bars_name="Support's bottom bars",
)
