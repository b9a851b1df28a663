// Use the save tool of the first plot on show in this button's card.
let card = cb_context.index.find_one(cb_obj.origin);
while (!card.model.css_classes.includes("card")) card = card.parent;
const plot = [...card.views.all_views()].find((view) => view.model.toolbar && isVisible(view.el));
plot?.model.toolbar.tools.find((tool) => tool.type === "SaveTool").do.emit("save");
