"""Paper cannot fold an answer, so each one-minute question is answered at the back."""

from docutils import nodes

from .arranging import chapters_of
from .blocks import run_in, surround, with_class
from .markup import latex


def take_answers(book: nodes.document) -> nodes.section:
    """Box each question, and return the chapter of their answers."""
    back = nodes.container()
    for chapter in chapters_of(book):
        title = chapter.next_node(nodes.title).astext()
        back.extend([latex(r"\answersto{"), nodes.Text(title), latex("}")])
        for count, question in enumerate(with_class(chapter, "question"), 1):
            number = f"{title.partition('.')[0]}.{count}"
            answer = question.pop()
            answer.pop(0)  # its heading
            run_in(f"Answer {number}.", answer)
            answer[0].insert(0, latex(rf"\leavevmode\anchor{{answer-{number}}}"))
            back += answer.children
            question.next_node(nodes.strong)[:] = [nodes.Text(f"Question {number}.")]
            if not isinstance(question[-1], nodes.paragraph):
                question += nodes.paragraph()
            question[-1] += latex(rf"\seeanswer{{answer-{number}}}")
            surround(question[0], question[-1], "question")
    section = nodes.section("", nodes.title("", "Answers to the questions"), back)
    surround(back, back, "columns")
    return section
