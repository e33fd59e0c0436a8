// In a large reference, an operation is only a heading until it comes near the screen. It has its ids all
// along, so the menu, the search and links find it.
const drawers = new Map();

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting) continue;
      observer.unobserve(target);
      drawers.get(target)();
    }
  },
  { rootMargin: "50% 0px" },
);

/** The first section that shows below the bar. It must stay where it is while those above it are drawn. */
function sectionBeingRead() {
  const { bottom } = document.querySelector(".bar").getBoundingClientRect();
  const sections = document.querySelectorAll(".api-content > [data-section-id]");
  return [...sections].find((section) => section.getBoundingClientRect().bottom > bottom + 2);
}

function onDemand({ Component, createElement }, Operation) {
  return class extends Component {
    state = { isDrawn: false };

    watch = (heading) => {
      if (!heading) return;
      drawers.set(heading, () => this.setState({ isDrawn: true }));
      observer.observe(heading);
    };

    getSnapshotBeforeUpdate() {
      const section = sectionBeingRead();
      return section ? { section, top: section.getBoundingClientRect().top } : null;
    }

    componentDidUpdate(_props, _state, before) {
      if (before) scrollBy(0, before.section.getBoundingClientRect().top - before.top);
    }

    render() {
      if (this.state.isDrawn) return createElement(Operation, this.props);
      const { id, operationHash, name } = this.props.item;
      const ids = operationHash &&
        operationHash !== id && { id: operationHash, "data-section-id": operationHash };
      return createElement(
        "div",
        { ...ids, className: "undrawn", ref: this.watch },
        createElement("h2", null, name),
      );
    }
  };
}

let component;

/** Redoc's patched bundle calls this with React, and with its own component for an operation. */
window.redocOnDemand = (...given) => (component ??= onDemand(...given));
