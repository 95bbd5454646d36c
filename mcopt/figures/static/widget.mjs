// Joins the viewer to Python. Only one request is out at a time, so a drag never queues up work.
export default {
  render({ model, el }) {
    const spec = model.get("spec");
    const root = el.appendChild(document.createElement("figure"));
    root.className = spec.controls.length || spec.steps ? "mcopt-figure" : "mcopt-still";
    root.appendChild(document.createElement("figcaption")).textContent = spec.caption;

    const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
    let wanted = null;
    const send = () => {
      if (!same(model.get("settings"), model.get("reply").settings)) return;
      if (same(wanted, model.get("settings"))) wanted = null;
      root.classList.toggle("mcopt-busy", wanted !== null);
      if (wanted === null) return;
      model.set("settings", wanted);
      model.save_changes();
    };
    const viewer = globalThis.mcoptViewer(root, spec, true, (settings) => {
      wanted = settings;
      send();
    });
    const receive = () => {
      const reply = model.get("reply");
      send();
      viewer.show(reply.frame, wanted ?? reply.settings, reply.error);
    };
    model.on("change:reply", receive);
    receive();
    return () => {
      model.off("change:reply", receive);
      viewer.close();
    };
  },
};
